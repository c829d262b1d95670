/** Millrace inside other people's software: Jetty, the JDK's thread pool and Micrometer. */
@NullMarked
package io.millrace.examples.hosts;

import org.jspecify.annotations.NullMarked;
