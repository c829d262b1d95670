package io.millrace.pipeline;

import io.millrace.pipeline.Pipeline.Mapper;
import io.millrace.pipeline.Worker.Task;
import java.util.ArrayList;
import java.util.List;

/**
 * One stage of a run, of whatever kind: the work for its threads, the links that it writes, and
 * what to clear up when its last thread ends. The lists are filled before any thread starts. They
 * are walked by index, because stopping must need no memory.
 */
final class Stage {
  private record Crew(String role, int size, Task task) {}

  private final Run run;
  private final int position;
  private final String name;
  private final List<Crew> crews = new ArrayList<>();
  private final List<Link<?>> written = new ArrayList<>();
  private final List<Task> cleanUps = new ArrayList<>();
  private final Exit exit = new Exit();
  private int unfinished;

  Stage(Run run, int position, String name) {
    this.run = run;
    this.position = position;
    this.name = name;
  }

  Run run() {
    return run;
  }

  String name() {
    return name;
  }

  // Wiring

  /** Asks for {@code count} threads that each run {@code task}, with {@code role} in their name. */
  void addThreads(String role, int count, Task task) {
    crews.add(new Crew(role, count, task));
  }

  /** Has {@code cleanUp} run once, however this stage ends, and before its output is closed. */
  void atEnd(Task cleanUp) {
    cleanUps.add(cleanUp);
  }

  void writes(Link<?> link) {
    written.add(link);
  }

  /** Makes the threads that were asked for, and gives them to the run. */
  void hire() {
    for (Crew crew : crews) {
      for (int i = 1; i <= crew.size(); i++) {
        String number = crew.size() == 1 ? "" : "#" + i;
        run.hire(this, "millrace-" + name + crew.role() + number, crew.task());
        unfinished++;
      }
    }
  }

  // Running

  /** Applies a user's function, which must not return null. */
  <T, R> R apply(Mapper<? super T, ? extends R> mapper, T element) throws Exception {
    R result = mapper.apply(element);
    if (result == null) {
      throw new NullPointerException("Stage " + name + " returned null");
    }
    return result;
  }

  boolean isStopped() {
    return run.isStopped(position);
  }

  void checkNotStopped() {
    if (isStopped()) {
      throw exit;
    }
  }

  /** Stops the stages before this one, whose elements are no longer wanted. */
  void stopUpstream() {
    run.stopBefore(position);
  }

  /** Reports what a thread of this stage threw. Once stopped, a stage cannot fail the run. */
  void fail(Throwable failure) {
    if (failure instanceof Exit) {
      return;
    }
    if (!isStopped()) {
      run.fail(name, failure);
    } else if (!(failure instanceof InterruptedException)) {
      run.outcome().suppress(failure);
    }
  }

  /** Returns what to throw to end the calling thread with nothing more to report. */
  RuntimeException exit() {
    return exit;
  }

  // Ending

  void closeLinks() {
    for (int i = 0; i < written.size(); i++) {
      written.get(i).close();
    }
  }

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
        run.fail(name, failure);
      }
    }
    for (int i = 0; i < written.size(); i++) {
      written.get(i).writerEnded();
    }
  }

  private synchronized boolean isLastWorker() {
    unfinished--;
    return unfinished == 0;
  }

  /** Unwinds a thread that has nothing more to do. */
  private static final class Exit extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exit() {
      super("The stage has stopped", null, false, false);
    }
  }
}
