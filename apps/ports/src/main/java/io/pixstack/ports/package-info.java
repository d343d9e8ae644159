/**
 * Lets the host's programs use the network through ordinary sockets, with no privilege and on any system.
 *
 * <p>Each port, forwarded or exposed, is a listener on one side and a target on the other. Every connection that it
 * accepts is spliced to a new one to the target. Both sides are {@link io.pixstack.api.stream.ByteStream}s, so the
 * splice is the same either way round: bytes, back-pressure, half-close and resets all pass through it.
 */
@NullMarked
package io.pixstack.ports;

import org.jspecify.annotations.NullMarked;
