/**
 * The host's programs as users of the stack, through a Linux TUN device.
 *
 * <p>The host and the node share an address, and IP divides what arrives for it between them (see {@link
 * io.pixstack.api.plugin.HostStack}). The node's routes are copied into the kernel, except those that would cut the host
 * off from a tunnel's peer or compete with a route of its own. Each carries TCP settings that suit its link.
 *
 * <p>No route setting changes some of TCP's habits: Linux repeats a SYN after a second (RFC 6298, 2.1), probes for a
 * lost tail after two round trips, and acknowledges each segment of a burst. On slow links a tracker therefore keeps
 * needless segments off the air, and lowers the peer's window so that no long queue forms. It never answers for either
 * end, so a connection stays end to end (RFC 3135, 4.1), and it may forget a connection at any time.
 *
 * <p>Reading packets and keeping the host's routes run on the device's own threads.
 */
@NullMarked
package io.pixstack.tun;

import org.jspecify.annotations.NullMarked;
