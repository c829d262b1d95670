/** Programs that use Millrace. Start at {@link io.millrace.examples.SumOfSquares}. */
@NullMarked
package io.millrace.examples;

import org.jspecify.annotations.NullMarked;
