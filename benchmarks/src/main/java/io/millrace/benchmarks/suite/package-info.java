/** Which benchmarks run against which queues, and the report made of the results. */
@NullMarked
package io.millrace.benchmarks.suite;

import org.jspecify.annotations.NullMarked;
