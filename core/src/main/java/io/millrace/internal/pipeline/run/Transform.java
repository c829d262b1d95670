package io.millrace.internal.pipeline.run;

/** A function that may throw. */
public interface Transform<T, R> {
  R apply(T element) throws Exception;
}
