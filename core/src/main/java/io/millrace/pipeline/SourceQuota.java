package io.millrace.pipeline;

import io.millrace.internal.pipeline.stages.SourceOutput;
import io.millrace.internal.pipeline.stages.Step;

/**
 * How many elements a source needs to read, which a limit can lower.
 *
 * @param inStep whether the nth element still comes from the source's nth
 */
record SourceQuota(long elements, boolean inStep) {
  static final SourceQuota ALL = new SourceQuota(SourceOutput.UNLIMITED, true);

  SourceQuota after(Step<?, ?> step) {
    long needed = inStep ? Math.min(elements, step.mostInputs()) : elements;
    return new SourceQuota(needed, inStep && step.keepsPositions());
  }
}
