/**
 * The publisher and the subscriber behind {@code Flows}. They use only the public API of a queue.
 */
@NullMarked
package io.millrace.internal.flow;

import org.jspecify.annotations.NullMarked;
