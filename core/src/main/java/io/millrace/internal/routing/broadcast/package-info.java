/** A broadcast: its log, and the calls that wait on it. Start at {@link ChunkedLog}. */
@NullMarked
package io.millrace.internal.routing.broadcast;

import org.jspecify.annotations.NullMarked;
