/** The SHA-256 of every file under a directory, as a pipeline and wired by hand. */
@NullMarked
package io.millrace.examples.checksum;

import org.jspecify.annotations.NullMarked;
