/**
 * A reliable hop for any address type: bursts, block acknowledgements and selective repeat.
 *
 * <p>Turning a radio channel round costs as much as hundreds of bytes, so the packets for a neighbour are packed into a
 * bundle, deflated, cut into full frames and sent in one key-up. One bitmap answers the burst, and shares its key-up
 * with whatever the receiver has to send, back or onward. Each frame says how long its exchange will last, and stations
 * that hear it keep quiet. Receivers govern senders: a long burst needs credit or an invitation, which a relay gives
 * only when it has passed the last burst on.
 *
 * <p>{@link io.pixstack.arq.ARQProtocol} is the layer. {@link io.pixstack.arq.ReliableHop} is the same machinery for a
 * protocol that builds it in, as the AX.25 mesh does.
 */
@NullMarked
package io.pixstack.arq;

import org.jspecify.annotations.NullMarked;
