/** Queues that trade speed for reach under one lock: a deque and a priority queue. */
@NullMarked
package io.millrace.locking;

import org.jspecify.annotations.NullMarked;
