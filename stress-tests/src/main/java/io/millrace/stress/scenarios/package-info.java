/** Two-thread races, one guarantee a file. Any outcome that is not listed is forbidden too. */
@NullMarked
package io.millrace.stress.scenarios;

import org.jspecify.annotations.NullMarked;
