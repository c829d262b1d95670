/** Millrace inside other people's software: one file to copy for each host. */
@NullMarked
package io.millrace.examples.hosts;

import org.jspecify.annotations.NullMarked;
