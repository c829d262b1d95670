package io.millrace.examples.hosts;

import io.millrace.ring.RingQueue;
import java.util.concurrent.BlockingQueue;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Spring's {@code ThreadPoolTaskExecutor} on {@code RingQueue.lockFree}. Declare and configure it
 * as you would its superclass. The ring is not a bean, so Spring never closes it.
 *
 * <p>Spring 7.1 hands the queue to a JDK {@code ThreadPoolExecutor}. The two assume this of it:
 *
 * <ul>
 *   <li>Its capacity may be {@code Integer.MAX_VALUE}, the default, which no array ring can have.
 *   <li>Any thread may {@code offer}, and false means full: the pool then grows, or rejects.
 *   <li>Workers wait in {@code take} or the timed {@code poll}, and an interrupt ends the wait.
 *   <li>Other threads remove too. A submitter that races a shutdown calls {@code remove(Object)},
 *       and closing the context calls {@code drainTo}, to cancel the tasks that never ran.
 *   <li>Any thread may read {@code size} and {@code isEmpty}.
 * </ul>
 */
@SuppressWarnings("serial") // Serializable only by inheritance: a running pool cannot be written.
public class SpringOnRing extends ThreadPoolTaskExecutor {

  @Override
  protected BlockingQueue<Runnable> createQueue(int capacity) {
    // To Spring, a capacity of zero or less asks for a direct hand-off, which a ring cannot give.
    return capacity > 0 ? RingQueue.lockFree(capacity) : super.createQueue(capacity);
  }
}
