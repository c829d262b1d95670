package io.millrace.internal.pipeline.run;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadFactory;

/**
 * One stage of a run, of whatever kind: the work for its threads, and what to clear up when the
 * last of them ends. The lists are filled before any thread starts. They are walked by index,
 * because stopping must need no memory.
 */
public final class Stage {
  private static final Action<AutoCloseable> CLOSE = AutoCloseable::close;

  private record Team(String role, int size, Task task) {}

  private final Supervisor supervisor;
  private final WorkerGroup group;
  private final int position;
  private final String name;
  private final List<Team> teams = new ArrayList<>();
  private final List<Task> cleanUps = new ArrayList<>();
  private final List<Runnable> outputEndings = new ArrayList<>();
  private final Exit exit = new Exit();
  private int unfinished;

  Stage(Supervisor supervisor, WorkerGroup group, int position, String name) {
    this.supervisor = supervisor;
    this.group = group;
    this.position = position;
    this.name = name;
  }

  public String name() {
    return name;
  }

  public Flushes flushes() {
    return supervisor.flushes;
  }

  // Setting up

  public void addThread(Task task) {
    addThreads("", 1, task);
  }

  /** Asks for {@code count} threads that each run {@code task}, with {@code role} in their name. */
  public void addThreads(String role, int count, Task task) {
    teams.add(new Team(role, count, task));
  }

  /** Has {@code cleanUp} run once, however this stage ends, and before its output is closed. */
  public void atEnd(Task cleanUp) {
    cleanUps.add(cleanUp);
  }

  /** Has {@code action} run when this stage is stopped, to free threads that wait. */
  public void onStop(Runnable action) {
    supervisor.onStop(position, action);
  }

  public void onShutdown(Runnable action) {
    supervisor.onShutdown(action);
  }

  /** For a source, which may be waiting in a user's code. */
  public void interruptOnShutdown() {
    onShutdown(() -> supervisor.interruptBefore(position + 1));
  }

  /** Has {@code action} run after the clean-ups, to show a reader the end of its input. */
  void afterEnd(Runnable action) {
    outputEndings.add(action);
  }

  void makeThreads(ThreadFactory factory) {
    for (Team team : teams) {
      for (int i = 1; i <= team.size(); i++) {
        String threadName = "millrace-" + name + team.role() + (team.size() == 1 ? "" : "#" + i);
        group.add(new Worker(position, threadName, worker -> work(worker, team.task()), factory));
        unfinished++;
      }
    }
  }

  // Running

  /** Applies a user's function, which must not return null. */
  public <T, R> R apply(Transform<? super T, ? extends R> function, T element) throws Exception {
    R result = function.apply(element);
    if (result == null) {
      throw new NullPointerException("Stage " + name + " returned null");
    }
    return result;
  }

  public boolean isStopped() {
    return supervisor.isStopped(position);
  }

  public boolean isShuttingDown() {
    return supervisor.isShuttingDown();
  }

  public void checkNotStopped() {
    if (isStopped()) {
      throw exit;
    }
  }

  /** Stops the stages before this one, whose elements are no longer wanted. It must then end. */
  public void stopUpstream() {
    supervisor.endEarly(position);
  }

  /** For the source: fails the run once the sink has had all that came before. */
  public void failAfterTheSink(Throwable failure) {
    supervisor.deferSourceFailure(failure);
  }

  /** For the sink, once its threads have ended. */
  public void finishRun(boolean sawTheEnd) throws InterruptedException {
    supervisor.sinkEnded(sawTheEnd);
  }

  /** Reports what a thread of this stage threw. Once stopped, a stage cannot fail the run. */
  public void fail(Throwable failure) {
    if (failure instanceof Exit) {
      return;
    }
    if (!isStopped()) {
      supervisor.fail(position, failure);
    } else if (!(failure instanceof InterruptedException)) {
      supervisor.suppress(failure);
    }
  }

  /** Closes what this stage opened, without interrupts. A failure to close fails the run. */
  public void close(AutoCloseable resource) {
    supervisor.clearUp(position, CLOSE, resource);
  }

  /** Fails the run even if this stage has been stopped. */
  void failInClearingUp(Throwable failure) {
    supervisor.fail(position, failure);
  }

  /** Returns what to throw to end the calling thread with nothing more to report. */
  public Error exit() {
    return exit;
  }

  <T> void discard(Discarder<T> discarder, T element) {
    discarder.discard(supervisor, element);
  }

  private void work(Worker worker, Task task) {
    try {
      worker.becomeCurrent();
      checkNotStopped(); // A thread that had not started may have missed its interrupt.
      task.run();
    } catch (Throwable failure) {
      fail(failure);
    }
    worker.raiseShield();
    for (var open = worker.resources.nextToClose();
        open != null;
        open = worker.resources.nextToClose()) {
      close(open);
    }
    workerEnded();
  }

  // Ending

  /** Called once for each thread, whether or not that could be started. */
  void workerEnded() {
    if (isLastWorker()) {
      end();
    }
  }

  /** Clears up, and lets the next stage see the end of its input. */
  void end() {
    for (int i = 0; i < cleanUps.size(); i++) {
      try {
        cleanUps.get(i).run();
      } catch (Throwable failure) {
        failInClearingUp(failure);
      }
    }
    for (int i = 0; i < outputEndings.size(); i++) {
      outputEndings.get(i).run();
    }
  }

  private synchronized boolean isLastWorker() {
    unfinished--;
    return unfinished == 0;
  }

  /**
   * Unwinds a thread that has nothing more to do. It is an error because it passes through users'
   * streams, which may catch exceptions.
   */
  private static final class Exit extends Error {
    private static final long serialVersionUID = 1;

    Exit() {
      super("The stage has stopped", null, false, false);
    }
  }
}
