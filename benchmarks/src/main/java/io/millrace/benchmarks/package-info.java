/** The JMH benchmarks: one class for each kind of work. */
@NullMarked
package io.millrace.benchmarks;

import org.jspecify.annotations.NullMarked;
