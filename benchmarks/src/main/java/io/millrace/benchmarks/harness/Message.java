package io.millrace.benchmarks.harness;

/** What travels through the queues: 24 bytes, with a value that the consumer reads. */
public record Message(long value) {}
