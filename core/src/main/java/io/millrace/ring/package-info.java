/** First-in-first-out queues that take no lock to insert or remove. */
@NullMarked
package io.millrace.ring;

import org.jspecify.annotations.NullMarked;
