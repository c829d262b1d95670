package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Flushes;
import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.StageCondition;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Where a source puts what it reads, and what tells it whether to read on. */
public final class SourceOutput<T> {
  /** The quota of a source that is read to its end. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  private final Stage stage;
  private final Link<T> link;
  private final Emitter<T> emitter;
  private final Flushes flushes;
  private final StageCondition resumed;
  private final BooleanSupplier mayRead;
  private long wanted;
  private long allowance;

  /** {@code quota}: how many elements the stages after it can use at most. */
  public SourceOutput(Stage stage, Link<T> link, long quota) {
    this.stage = stage;
    this.link = link;
    this.emitter = new Emitter<>(stage, link);
    this.wanted = quota;
    this.flushes = stage.flushes();
    this.resumed = StageCondition.observingFlushes(stage);
    this.mayRead =
        () -> {
          allowance = flushes.allowance();
          return allowance > 0 || stage.isShuttingDown();
        };
    stage.onShutdown(resumed::signal);
  }

  /** Adds a thread that reads through a user's code. A shutdown interrupts it there. */
  void addInterruptibleThread(Runnable read) {
    stage.interruptOnShutdown();
    stage.addThread(
        () -> {
          try {
            if (wantsMore()) {
              read.run();
            }
          } catch (Exception failure) {
            if (!stage.isShuttingDown()) { // An interrupt may come back as any exception.
              throw failure;
            }
          }
        });
  }

  /** Call it before each read. It waits while a flush has paused the source. */
  boolean wantsMore() {
    try {
      if (wanted > 0) {
        resumed.await(mayRead);
      }
    } catch (InterruptedException interrupt) {
      if (!stage.isShuttingDown()) {
        stage.fail(interrupt);
        throw stage.exit();
      }
    }
    return wanted > 0 && !stage.isShuttingDown();
  }

  /** Returns how many to read at once: what the link has room for, or else one. */
  int appetite() {
    return (int) Math.min(Math.min(wanted, allowance), Math.max(1, link.room()));
  }

  void emit(@Nullable T element) {
    if (element == null && stage.isShuttingDown()) {
      throw stage.exit(); // That is how some sources answer an interrupt.
    }
    flushes.countRead();
    emitter.emit(element);
    if (wanted != UNLIMITED) {
      wanted--;
    }
  }

  void discard(T element) {
    link.discard(element);
  }
}
