package io.pixstack.tun.internal;

import java.time.Duration;

/**
 * What the host's TCP must know of a slow route.
 *
 * @param synTimeout how long the answer to a SYN may take
 * @param minRTO how long the acknowledgement of data may take, and so the least retransmission timeout
 * @param window the first window, in segments
 * @param bursts whether the link sends in bursts, for which TCP must have a whole window ready at once
 */
public record TCPTuning(Duration synTimeout, Duration minRTO, int window, boolean bursts) {}
