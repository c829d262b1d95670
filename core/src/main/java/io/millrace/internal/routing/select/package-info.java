/**
 * How a select chooses among its sources and waits for them. It knows no queue, only a {@link
 * io.millrace.internal.routing.select.Selectable}. Start at {@link
 * io.millrace.internal.routing.select.Selection}.
 */
@NullMarked
package io.millrace.internal.routing.select;

import org.jspecify.annotations.NullMarked;
