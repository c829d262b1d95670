/** The kinds of stage that share their work among threads and yet keep an order. */
@NullMarked
package io.millrace.internal.pipeline.stages.parallel;

import org.jspecify.annotations.NullMarked;
