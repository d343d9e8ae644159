package io.pixstack.node.lab.internal.traffic;

import io.pixstack.node.lab.trace.PacketEvent;
import java.time.Duration;

/** The lab's {@link PacketEvent}. The record is hidden so that it can gain components. */
public record PacketStep(
        long sequence,
        Duration at,
        Kind kind,
        long packet,
        int flow,
        String node,
        String from,
        int hops,
        int bytes,
        String reason)
        implements PacketEvent {}
