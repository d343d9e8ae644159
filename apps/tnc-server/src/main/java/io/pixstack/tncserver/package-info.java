/**
 * Lets the host's packet programs use a node as their TNC, over TCP.
 *
 * <p>{@link io.pixstack.tncserver.AGWServer} speaks the AGW Packet Engine's protocol, in which the node runs the links.
 * Where the protocol's text and its clients differ, it follows the clients, and otherwise answers as Dire Wolf does.
 * {@link io.pixstack.tncserver.KISSServer} passes bare frames, for programs that run AX.25 themselves.
 *
 * <p>Both pull: a client's socket is read only while there is room for what it sends, and a link only when the socket
 * has taken the last frame. So back-pressure passes through in both directions, within fixed memory.
 */
@NullMarked
package io.pixstack.tncserver;

import org.jspecify.annotations.NullMarked;
