/** What the benchmarks share, so that every queue meets the same harness. */
@NullMarked
package io.millrace.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
