/** A lab's nodes, and the links and the field that join them. */
@NullMarked
package io.pixstack.node.lab.internal.network;

import org.jspecify.annotations.NullMarked;
