package io.millrace.internal.pipeline.run;

/** Work that may throw. */
public interface Task {
  void run() throws Exception;
}
