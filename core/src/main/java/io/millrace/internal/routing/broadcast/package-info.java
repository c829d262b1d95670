/** Retrying, waiting, closing and counting for a broadcast. Start at {@link LogProducers}. */
@NullMarked
package io.millrace.internal.routing.broadcast;

import org.jspecify.annotations.NullMarked;
