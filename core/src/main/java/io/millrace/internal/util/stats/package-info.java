/**
 * What {@code stats()} returns. It has a package to itself because the module opens that to
 * reflection, which tools for metrics and templates use on an object's own class.
 */
@NullMarked
package io.millrace.internal.util.stats;

import org.jspecify.annotations.NullMarked;
