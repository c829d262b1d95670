/** Tiny queues and programs, each small enough to read at once. docs/learning.md explains them. */
@NullMarked
package io.millrace.examples.learning;

import org.jspecify.annotations.NullMarked;
