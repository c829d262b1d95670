/** What the queues share. Not exported, and not API: it can change in any release. */
@NullMarked
package io.millrace.internal.util;

import org.jspecify.annotations.NullMarked;
