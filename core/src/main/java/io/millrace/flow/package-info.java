/** Connects queues to reactive libraries, through {@link java.util.concurrent.Flow}. */
@NullMarked
package io.millrace.flow;

import org.jspecify.annotations.NullMarked;
