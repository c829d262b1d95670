/** The algorithm behind {@code lockFree}. Start at {@code ChunkedQueue}. */
@NullMarked
package io.millrace.internal.ring.chunked;

import org.jspecify.annotations.NullMarked;
