/**
 * The lock, the waiting, the bounds and the evictions, for any store. Start at {@code
 * QueueMonitor}.
 */
@NullMarked
package io.millrace.internal.locking;

import org.jspecify.annotations.NullMarked;
