/** The command line, and the queues that the stress tests run on. */
@NullMarked
package io.millrace.stress;

import org.jspecify.annotations.NullMarked;
