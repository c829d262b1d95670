package io.millrace.benchmarks.harness;

import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.infra.Blackhole;

/** Threads that compute and never block, as the rest of a loaded server does. */
public final class BusyThreads {
  private final List<Thread> threads = new ArrayList<>();
  private volatile boolean stopped;

  public BusyThreads(int count) {
    for (int i = 0; i < count; i++) {
      Thread thread = new Thread(this::compute, "busy-" + i);
      thread.setDaemon(true);
      threads.add(thread);
    }
    threads.forEach(Thread::start);
  }

  /** Returns once all have ended. */
  public void stop() throws InterruptedException {
    stopped = true;
    for (Thread thread : threads) {
      thread.join();
    }
  }

  private void compute() {
    while (!stopped) {
      Blackhole.consumeCPU(100); // Not a spin hint, which a hypervisor may take for idling.
    }
  }
}
