/** Many threads mixing every kind of call for a long time, with each element accounted for. */
@NullMarked
package io.millrace.stress.soak;

import org.jspecify.annotations.NullMarked;
