/** The worlds in which the runtime builds a node: the real one, and an inert one for checking files. */
@NullMarked
package io.pixstack.node.internal.environment;

import org.jspecify.annotations.NullMarked;
