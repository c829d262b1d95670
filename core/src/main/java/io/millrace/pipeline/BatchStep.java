package io.millrace.pipeline;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Gathers elements into lists. */
record BatchStep<T>(int max, Duration linger) implements Step<T, List<T>> {
  @Override
  public void wire(Stage stage, Link<T> input, Link<List<T>> output) {
    Tray<T> tray = new Tray<>(stage, input);
    stage.addThreads("", 1, () -> passOn(tray, output));
  }

  private void passOn(Tray<T> tray, Link<List<T>> output) throws InterruptedException {
    while (true) {
      List<T> batch = tray.next(max, linger, ArrayList::new);
      if (batch == null) {
        return;
      }
      output.put(batch);
    }
  }
}
