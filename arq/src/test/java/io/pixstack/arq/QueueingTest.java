package io.pixstack.arq;

import static io.pixstack.api.TransmitFeedback.Outcome.DELIVERED;
import static io.pixstack.api.TransmitFeedback.Outcome.DROPPED;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What goes first, what is dropped, and who is held back. */
class QueueingTest {
    @ParameterizedTest
    @EnumSource
    void aPacketThatIsWithdrawnWhileItWaitsIsNeverSent(Medium medium) {
        Network network = new Network(medium, 1);
        Host a = network.add();
        Host b = network.add();
        IntStream.range(0, 10).forEach(i -> a.send(b, 1, 500).withdrawn = i % 2 == 0);
        network.settle();

        assertThat(network.packets).allMatch(packet -> packet.ended(packet.withdrawn ? DROPPED : DELIVERED));
        assertThat(b.received).hasSize(5).noneMatch(packet -> packet.withdrawn);
    }

    @Test
    void aSenderThatWaitsForRoomOnASlowLinkLosesNothingToAge() {
        Network network = new Network(Medium.RADIO, 1);
        Host a = network.add();
        Host b = network.add();
        a.longestWait = Duration.ofSeconds(20);
        for (int i = 0; i < 100; i++) {
            network.time.advanceUntil(() -> a.hop.hasRoom(b.address), ofMinutes(1));
            a.send(b, 1, 1000);
        }
        network.settle();

        assertThat(b.received).hasSize(100);
    }

    @ParameterizedTest
    @EnumSource
    void aBurstThatIsWithdrawnIsNotRepeated(Medium medium) {
        Network network = new Network(medium, 1);
        Host a = network.add();
        Host b = network.add();
        network.loses = frame -> network.sent.size() == 2;
        Packet abandoned = a.send(b, 1, 3000);
        network.time.advanceUntil(() -> !network.sent.isEmpty(), ofMinutes(1));
        abandoned.withdrawn = true;
        network.settle();
        Packet next = a.send(b, 1, 3000);
        network.settle();

        assertThat(abandoned.outcomes).containsExactly(DROPPED);
        assertThat(a.count("retransmissions")).isZero();
        assertThat(b.received).containsExactly(next);
        assertThat(b.count("incomplete")).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void flowsGetEqualBytesAndTheGreedyOneTakesTheDrops(Medium medium) {
        Network network = new Network(medium, 1);
        Host a = network.add();
        Host b = network.add();
        IntStream.range(0, 300).forEach(i -> a.send(b, 1, 1000));
        IntStream.range(0, 20).forEach(i -> a.send(b, 2, 500));
        network.settle();

        assertThat(network.packets).filteredOn(packet -> packet.flow == 2).allMatch(packet -> packet.ended(DELIVERED));
        assertThat(a.count("queue-full")).isPositive();
        assertThat(b.received.subList(0, 15).stream().filter(packet -> packet.flow == 2))
                .hasSizeBetween(9, 11);
        network.checkPromises("fair");
    }

    @Test
    void aShortPacketWaitsForNoMoreThanTheBurstOnTheAir() {
        Network network = new Network(Medium.RADIO, 1);
        Host a = network.add();
        Host b = network.add();
        IntStream.range(0, 30).forEach(i -> a.send(b, 1, 1400));
        network.time.advanceUntil(() -> b.received.size() >= 5, ofMinutes(2));
        long bursts = a.count("bursts-sent");
        Packet ping = a.send(b, 2, 84);
        Packet tailOfBulk = a.send(b, 1, 84);
        network.time.advanceUntil(() -> ping.arrivals > 0, ofMinutes(2));

        assertThat(a.count("bursts-sent")).isEqualTo(bursts + 1);
        assertThat(b.received).hasSizeLessThan(15).contains(ping);
        network.settle();
        assertThat(b.received).endsWith(tailOfBulk);
    }

    @ParameterizedTest
    @EnumSource
    void aSlowRelayHoldsBackTheOriginWhichDropsWholePackets(Medium medium) {
        Network network = new Network(medium, 1);
        Host origin = network.add();
        Host relay = network.add();
        Host destination = network.add();
        network.relay = relay;
        network.time.advance(ofMinutes(1));
        network.loses = frame -> frame.to().equals(destination.address) && network.random.nextInt(4) == 0;
        for (int i = 0; i < 300; i++) {
            origin.send(destination, 1, 900);
            network.time.advance(medium.bits(400));
        }
        network.settle();

        assertThat(origin.count("queue-full")).isGreaterThan(50);
        assertThat(relay.count("queue-full") + relay.count("stale")).isZero();
        assertThat(destination.received).hasSizeGreaterThan(50);
        network.checkPromises("relay");
    }

    @ParameterizedTest
    @EnumSource
    void aReceiverThatIsCongestedSlowsItsSenderUntilItHasRoom(Medium medium) {
        Network network = new Network(medium, 1);
        Host a = network.add();
        Host b = network.add();
        b.congested = true;
        IntStream.range(0, 40).forEach(i -> a.send(b, 1, 1000));
        network.time.advance(medium.bits(30_000));

        assertThat(b.received).hasSizeLessThan(14);
        b.congested = false;
        network.settle();
        assertThat(network.packets).allMatch(packet -> packet.ended(DELIVERED));
    }

    @Test
    void aPacketThatWaitsTooLongIsStale() {
        Network network = new Network(Medium.RADIO, 1);
        Host a = network.add();
        Host b = network.add();
        b.congested = true;
        IntStream.range(0, 45).forEach(i -> a.send(b, 1, 1000));
        network.settle();

        assertThat(a.count("stale")).isPositive();
        network.checkPromises("stale");
    }

    @ParameterizedTest
    @EnumSource
    void textIsDeflatedUnlessCompressIsFalse(Medium medium) {
        assertThat(bytesSent(medium, Options.NONE)).isLessThan(1000);
        assertThat(bytesSent(medium, Options.NONE.with(ReliableHop.COMPRESS, false)))
                .isBetween(4000, 4500);
    }

    private static int bytesSent(Medium medium, Options options) {
        Network network = new Network(medium, 1);
        Host a = network.add(options);
        Packet packet = a.send(network.add(), 1, Network.text(4000));
        network.settle();
        assertThat(packet.arrivals).isEqualTo(1);
        return network.sent.stream().mapToInt(Network.Sent::length).sum();
    }
}
