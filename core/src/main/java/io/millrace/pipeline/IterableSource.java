package io.millrace.pipeline;

/** The source of {@link Pipeline#from}. */
record IterableSource<T>(Iterable<? extends T> elements) implements Source<T> {
  @Override
  public void wire(Stage stage, Link<T> output) {
    stage.addThreads(
        "",
        1,
        () -> {
          for (T element : elements) {
            Source.emit(output, element);
          }
        });
  }
}
