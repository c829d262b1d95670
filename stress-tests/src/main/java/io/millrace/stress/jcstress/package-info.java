/** Runs each scenario on each queue and twin under jcstress, and judges the results. */
@NullMarked
package io.millrace.stress.jcstress;

import org.jspecify.annotations.NullMarked;
