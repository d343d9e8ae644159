/** The console commands of the course's reference nodes, and {@code add}. */
@NullMarked
package io.pixstack.lnx.internal.console;

import org.jspecify.annotations.NullMarked;
