/** Toy queues that can be broken in one way at a time, to prove that the tests can fail. */
@NullMarked
package io.millrace.stress.twin;

import org.jspecify.annotations.NullMarked;
