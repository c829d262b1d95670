/** Stages on their own threads, joined by bounded queues, which fail and shut down together. */
@NullMarked
package io.millrace.pipeline;

import org.jspecify.annotations.NullMarked;
