package io.millrace.internal.pipeline.run;

/** What is done with an element. It owns the element from then on, even if it throws. */
public interface Action<T> {
  void accept(T element) throws Exception;
}
