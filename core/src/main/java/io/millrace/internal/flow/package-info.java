/** The publisher and the subscriber behind {@code Flows}. */
@NullMarked
package io.millrace.internal.flow;

import org.jspecify.annotations.NullMarked;
