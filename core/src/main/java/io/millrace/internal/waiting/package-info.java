/**
 * How threads wait: spinning, parking, pacing and backing off. It knows no queue, only a {@link
 * io.millrace.internal.waiting.Side}. Start at {@link io.millrace.internal.waiting.Waiters}.
 */
@NullMarked
package io.millrace.internal.waiting;

import org.jspecify.annotations.NullMarked;
