/**
 * How threads wait: spinning, parking and backing off. This package knows a queue only as a {@link
 * io.millrace.internal.wait.Side}. Start at {@link io.millrace.internal.wait.WaitQueue}.
 */
@NullMarked
package io.millrace.internal.wait;

import org.jspecify.annotations.NullMarked;
