/** What the algorithms behind the rings share. An algorithm knows nothing of waiting. */
@NullMarked
package io.millrace.internal.ring;

import org.jspecify.annotations.NullMarked;
