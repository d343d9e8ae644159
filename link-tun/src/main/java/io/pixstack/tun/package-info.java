/**
 * The host's programs as users of the stack, through a Linux TUN device.
 *
 * <p>The host and the node share an address, and IP divides what arrives for it between them (see {@link
 * io.pixstack.api.plugin.HostStack}). The node's routes are copied into the kernel, except those that would cut the host
 * off from a tunnel's peer or compete with a route of its own. Each carries TCP settings that suit its link.
 *
 * <p>Linux repeats a SYN after a second (RFC 6298, 2.1) whatever the route says, so on slow links early repeats are
 * dropped here. Everything that blocks runs on the device's own threads.
 */
@NullMarked
package io.pixstack.tun;

import org.jspecify.annotations.NullMarked;
