package io.millrace.pipeline;

import io.millrace.pipeline.Pipeline.Mapper;
import io.millrace.pipeline.Pipeline.Sink;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Maps on several threads, and passes the results on in the order of the input. */
record OrderedMapStep<T, R>(int workers, Mapper<? super T, ? extends R> mapper)
    implements Step<T, R> {
  /*
   * A dispatcher cuts whatever input is there into slices, and never waits to fill one. It gives
   * each slice to a collector, which passes the results on in order as they appear. It also invites
   * as many workers to the slice as could be of use, and each maps from it until none is left.
   *
   * So threads meet once a slice when the work is quick, and once an element when it is slow.
   *
   * The collector and its link own the slices. After a stop, once all the stage's threads have
   * ended, they discard the elements and results that are left in them.
   */

  /** Long enough that waking the threads is a small part of the cost of a slice. */
  private static final int LONGEST_SLICE = 1024;

  @Override
  public void wire(Stage stage, Link<T> input, Link<R> output) {
    Slice.rehearse();
    Running running = new Running(stage, input, output);
    stage.addThreads("-dispatcher", 1, running::dispatch);
    stage.addThreads("-worker", workers, running::work);
    stage.addThreads("", 1, running::collect);
  }

  private final class Running {
    private final Stage stage;
    private final Link<R> output;
    private final Window window;
    private final Tray<T> tray;
    private final Link<Slice<T, R>> invitations;
    private final Link<Slice<T, R>> inOrder;
    private volatile @Nullable Slice<T, R> collecting;

    Running(Stage stage, Link<T> input, Link<R> output) {
      this.stage = stage;
      this.output = output;
      this.window = new Window(workers, input.capacity());
      this.tray = new Tray<>(stage, input);
      this.invitations = Link.within(stage, window.size(), 1, workers, Discard.silently());
      this.inOrder =
          Link.within(stage, window.size(), 1, 1, (run, slice) -> slice.discard(input, output));
      input.alsoCount(this::unclaimed);
      stage.atEnd(this::discardCollecting);
    }

    void dispatch() throws Exception {
      window.admitAll(this::dispatchSlice);
      inOrder.close();
      invitations.close();
    }

    void work() throws Exception {
      invitations.forEach(this::mapFrom);
    }

    void collect() throws Exception {
      Sink<Slice<T, R>> passOn = this::passOn;
      while (inOrder.read(1, passOn) > 0) {} // One at a time, so that unclaimed() sees the rest.
    }

    private int dispatchSlice(int max) throws InterruptedException {
      Slice<T, R> slice = tray.next(Math.min(max, LONGEST_SLICE), Duration.ZERO, Slice::new);
      if (slice == null) {
        return 0;
      }
      inOrder.put(slice);
      for (int i = Math.min(slice.size(), workers); i > 0; i--) {
        invitations.put(slice);
      }
      return slice.size();
    }

    private void mapFrom(Slice<T, R> slice) throws Exception {
      for (int index = slice.claim(); index != Slice.NONE; index = slice.claim()) {
        stage.checkNotStopped();
        slice.complete(index, stage.apply(mapper, slice.takeElement(index)));
      }
    }

    private void passOn(Slice<T, R> slice) throws InterruptedException {
      collecting = slice;
      int released = 0;
      for (int index = 0; index < slice.size(); index++) {
        if (!slice.isComplete(index)) {
          window.release(index - released);
          released = index;
          slice.await(index);
        }
        output.put(slice.takeResult(index));
      }
      collecting = null;
      window.release(slice.size() - released);
    }

    private int unclaimed() {
      Slice<T, R> first = collecting;
      return (first == null ? 0 : first.unclaimed()) + inOrder.sum(Slice::unclaimed);
    }

    private void discardCollecting() {
      Slice<T, R> slice = collecting;
      collecting = null;
      if (slice != null) {
        inOrder.discard(slice);
      }
    }
  }
}
