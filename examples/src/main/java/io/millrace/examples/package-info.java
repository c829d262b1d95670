/** Programs that use Millrace. {@link io.millrace.examples.Tour} is the place to start. */
@NullMarked
package io.millrace.examples;

import org.jspecify.annotations.NullMarked;
