/** The algorithm behind the four array rings. Start at {@code ArrayRing}. */
@NullMarked
package io.millrace.internal.ring.array;

import org.jspecify.annotations.NullMarked;
