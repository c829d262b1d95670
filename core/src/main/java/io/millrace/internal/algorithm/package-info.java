/**
 * The two first-in-first-out algorithms, {@link io.millrace.internal.algorithm.ArrayRing} and
 * {@link io.millrace.internal.algorithm.ChunkedQueue}. They know nothing of waiting, of {@code
 * Collection} or of statistics.
 */
@NullMarked
package io.millrace.internal.algorithm;

import org.jspecify.annotations.NullMarked;
