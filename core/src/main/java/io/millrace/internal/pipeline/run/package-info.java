/**
 * A pipeline's threads, the links between them, stopping and the outcome, for any kind of stage.
 */
@NullMarked
package io.millrace.internal.pipeline.run;

import org.jspecify.annotations.NullMarked;
