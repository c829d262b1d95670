package io.millrace.internal.pipeline.run;

import java.util.function.BiConsumer;

/**
 * The exception that a failed run throws, made blank and ahead of need, since the failure may be
 * that no memory is left.
 *
 * @param blame fills in the stage's name and the cause, without allocating
 */
public record FailureReport(RuntimeException exception, BiConsumer<String, Throwable> blame) {}
