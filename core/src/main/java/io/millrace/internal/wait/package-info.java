/**
 * How threads wait: spinning, parking, pacing and backing off. It knows no queue, only a {@link
 * io.millrace.internal.wait.Side}. Start at {@link io.millrace.internal.wait.WaitLoop}.
 */
@NullMarked
package io.millrace.internal.wait;

import org.jspecify.annotations.NullMarked;
