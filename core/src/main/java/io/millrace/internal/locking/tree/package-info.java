/** The priority queue's store, and its B+-tree. It knows no lock. Start at {@code Sorter}. */
@NullMarked
package io.millrace.internal.locking.tree;

import org.jspecify.annotations.NullMarked;
