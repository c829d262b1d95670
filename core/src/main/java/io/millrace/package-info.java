/** The contract that every Millrace queue keeps. */
@NullMarked
package io.millrace;

import org.jspecify.annotations.NullMarked;
