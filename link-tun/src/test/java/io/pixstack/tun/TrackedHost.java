package io.pixstack.tun;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import io.pixstack.tun.internal.TCPTuning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A tracker with a radio on 10.44.0.0/24, a wire on 10.1.0.0/24, and one queue in which packets wait to be sent. */
final class TrackedHost {
    static final Packets HOST = Packets.between("10.44.0.1", 80, "10.44.0.2", 50_000);
    static final Packets PEER = HOST.reversed();

    final TestStack test = new TestStack();
    final List<Message> queue = new ArrayList<>();
    final TCPTracker tracker;
    final TCPTuning tuning;

    TrackedHost() {
        TestLink<IPv4Address> radio = mesh(9600, 4096, 1500);
        tuning = requireNonNull(SlowLinkTuning.tuning(radio));
        tracker = new TCPTracker(test.context().forLayer("tun"), test.stack().routes(), each -> queue.add(each.copy()));
        test.stack().addInterface("radio", InterfaceAddress.parse("10.44.0.1/24"), List.of(radio));
        test.stack()
                .addInterface("wire", InterfaceAddress.parse("10.1.0.1/24"), List.of(new TestLink<>(IPv4Address.TYPE)));
    }

    static TestLink<IPv4Address> mesh(int bitRate, int burst, int mtu) {
        return new TestLink<>(IPv4Address.TYPE)
                .answer(Controls.MTU, mtu)
                .answer(Controls.FRAME_MTU, 186)
                .answer(Controls.BURST_LIMIT, burst)
                .answer(
                        Controls.TIMING,
                        new LinkTiming(bitRate, 54, Duration.ofMillis(400), Duration.ofMillis(300), 8));
    }

    void sends(Message... packets) {
        List.of(packets).forEach(tracker::fromHost);
    }

    void receives(Message... packets) {
        List.of(packets).forEach(tracker::toHost);
    }

    /** Empties the queue, and returns what goes on the air. */
    List<TCPSegment> transmit() {
        List<TCPSegment> sent = queue.stream()
                .filter(packet -> {
                    TransmitFeedback feedback = packet.feedback();
                    return feedback == null || !feedback.isWithdrawn();
                })
                .map(packet -> requireNonNull(TCPSegment.read(packet)))
                .toList();
        queue.clear();
        return sent;
    }
}
