/** The sources and the kinds of stage. Each sets up one stage of a run, and knows of no other. */
@NullMarked
package io.millrace.internal.pipeline.stages;

import org.jspecify.annotations.NullMarked;
