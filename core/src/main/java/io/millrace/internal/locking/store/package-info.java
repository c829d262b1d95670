/** What a queue with a lock keeps its elements in, and the circular array. It knows no lock. */
@NullMarked
package io.millrace.internal.locking.store;

import org.jspecify.annotations.NullMarked;
