/** First-in-first-out queues on a fixed array, which take no lock to insert or remove. */
@NullMarked
package io.millrace.ring;

import org.jspecify.annotations.NullMarked;
