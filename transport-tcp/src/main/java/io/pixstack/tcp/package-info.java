/** TCP (RFC 9293), as a {@link io.pixstack.api.stream.StreamProtocol}.
 *
 * <p>It has RFC 6298's retransmission timer, NewReno (RFC 5681, 6582), selective acknowledgements (RFC 2018, 2883) with
 * RACK and tail-loss probes (RFC 8985), window scaling and timestamps (RFC 7323), path-MTU discovery (RFC 1191), and the
 * defences of RFC 5961, 6528 and 4987.
 *
 * <p>It departs from them where a radio needs it. Timers and the first window start from the link's timing. Segments wait
 * for the link's back-pressure, and one that is still in this node's queue is never sent again. Urgent data is delivered
 * in line, and never sent. */
@NullMarked
package io.pixstack.tcp;

import org.jspecify.annotations.NullMarked;
