/** Reading, searching and removing between the ends of a queue, through its algorithm. */
@NullMarked
package io.millrace.internal.ring.scan;

import org.jspecify.annotations.NullMarked;
