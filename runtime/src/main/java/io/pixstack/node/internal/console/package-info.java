/** The commands of every node's console. */
@NullMarked
package io.pixstack.node.internal.console;

import org.jspecify.annotations.NullMarked;
