package io.millrace.pipeline;

/**
 * Reports the first failure in a pipeline, which is its cause. Failures that followed while the
 * pipeline was stopping are among its {@linkplain #getSuppressed() suppressed} exceptions.
 */
public final class PipelineException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String stage;

  PipelineException(String stage, Throwable cause) {
    super("Stage " + stage + " failed: " + cause, cause);
    this.stage = stage;
  }

  /**
   * Returns the name of the stage that failed, such as {@code source}, {@code map-1} or {@code
   * sink}.
   */
  public String stage() {
    return stage;
  }
}
