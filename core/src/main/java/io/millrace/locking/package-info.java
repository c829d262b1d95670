/**
 * Queues that do more than a ring, under one lock: a deque, a priority queue, queues bounded by
 * weight and by time, and two queues by key.
 *
 * <h2>Your code under the lock</h2>
 *
 * A <i>destination</i> is the collection that is given to {@code drainTo} or {@code takeBatch}.
 * Destinations, filters, {@code equals}, comparators and merge functions run with the lock held,
 * and may read the queue.
 *
 * <ul>
 *   <li>A <b>destination</b> may also change it, for instance to put elements back. The element
 *       that it is given has left, and its room is free. If the destination throws, that element
 *       goes back into the queue. It does so even if the destination has used the room, and the
 *       queue is then over its bound for a while. In a priority queue it goes back by the priority
 *       that it has then. Two threads that drain two queues into each other can deadlock.
 *   <li>If a <b>filter</b> or <b>{@code equals}</b> changes the queue, that change stands, and the
 *       call that ran it removes nothing and throws {@link
 *       java.util.ConcurrentModificationException}. As an exception, {@code equals} may append to a
 *       queue that has no comparator. The search does not see what was appended.
 *   <li>If a <b>comparator</b>, a <b>merge function</b> or a <b>key's {@code equals}</b> tries to
 *       change the elements of the queue, or to wait on it, its own call throws that exception and
 *       changes nothing.
 * </ul>
 *
 * <p>The action of {@code forEach} runs on a copy, and a listener after the change, both with the
 * lock released.
 *
 * <h2>Memory</h2>
 *
 * Storage grows as a queue fills, and shrinks as it drains, in amortized constant time. Room for
 * 8,192 elements stays, so a size that swings within that allocates no arrays. The queues by key
 * allocate a node for each element and for each key.
 *
 * <p>An {@link java.lang.OutOfMemoryError} loses no element and leaves the queue usable. The call
 * has then changed nothing, except that {@code putAll} and the draining methods keep the steps that
 * they had finished.
 */
@NullMarked
package io.millrace.locking;

import org.jspecify.annotations.NullMarked;
