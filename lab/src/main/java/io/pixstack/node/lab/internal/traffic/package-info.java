/**
 * A lab's flows, and the account of what becomes of their packets.
 *
 * <p>Test traffic enters and leaves through each node's {@link io.pixstack.api.plugin.Transport} or
 * {@link io.pixstack.api.stream.StreamProtocol}. Every packet carries a
 * {@link io.pixstack.api.Trace}, which the media extend at each hop and the layers tell of drops, so the lab knows each
 * packet's path and fate without knowing any protocol.
 */
@NullMarked
package io.pixstack.node.lab.internal.traffic;

import org.jspecify.annotations.NullMarked;
