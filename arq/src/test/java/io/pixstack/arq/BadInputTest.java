package io.pixstack.arq;

import static io.pixstack.api.TransmitFeedback.Outcome.DELIVERED;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.arq.internal.wire.BundleFormat;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.Frame.Ack;
import io.pixstack.arq.internal.wire.Frame.Fragment;
import io.pixstack.arq.internal.wire.Frame.Opening;
import io.pixstack.arq.internal.wire.Frame.Order;
import io.pixstack.arq.internal.wire.FrameFormat;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Frames that no working station sends. Each is a counted drop, and traffic goes on. */
class BadInputTest {
    private static final IPv4Address STRANGER = IPv4Address.parse("10.9.0.1");
    private static final IPv4Address OTHER_STRANGER = IPv4Address.parse("10.9.0.2");
    private static final int SESSION = 0x1234fff0;

    private Network network;
    private Host a;
    private Host b;

    private void start(Medium medium) {
        network = new Network(medium, 1);
        a = network.add();
        b = network.add();
        network.time.advance(ofMinutes(1));
        checkTrafficFlows();
    }

    @ParameterizedTest
    @EnumSource
    void anAcknowledgementOfWhatWasNeverSentIsRefused(Medium medium) {
        start(medium);
        Packet packet = sendUnheard(500);
        int first = firstOfLastBurst();
        a.hear(b.address, a.address, ack(first, bits(100), 8, Order.WAIT, Duration.ZERO));
        a.hear(b.address, a.address, ack(first + 100, bits(), 8, Order.WAIT, Duration.ZERO));
        a.hear(b.address, a.address, ack(first - 1, bits(), 8, Order.WAIT, Duration.ZERO));
        a.hear(b.address, a.address, ack(first + 100, bits(), 0, Order.RESET, Duration.ZERO));
        network.settle();

        assertThat(a.count("unexpected-ack")).isEqualTo(4);
        assertThat(packet.ended(DELIVERED)).isTrue();
        network.checkPromises("bitmaps");
    }

    @ParameterizedTest
    @EnumSource
    void aBitmapThatClaimsLostFramesIsCorrectedByTheNext(Medium medium) {
        start(medium);
        Packet packet = sendUnheard(500);
        a.hear(b.address, a.address, ack(firstOfLastBurst(), bits(0), 8, Order.WAIT, Duration.ZERO));
        network.settle();

        assertThat(a.count("unexpected-ack")).isZero();
        assertThat(packet.ended(DELIVERED)).isTrue();
        network.checkPromises("bitmaps");
    }

    @ParameterizedTest
    @EnumSource
    void overlappingFragmentsAreDropped(Medium medium) {
        start(medium);
        Message bundle = bundle(300, null);
        fromStranger(0, true, false, bundle.copy(0, 100));
        fromStranger(0, true, true, bundle(10, null));
        fromStranger(1, true, false, bundle.copy(0, 100));
        fromStranger(2, false, true, bundle.copy(100, 50));
        fromStranger(3, false, true, bundle.copy(150, 50));

        assertThat(b.stack.drops())
                .containsEntry("arq.duplicate", 1L)
                .containsEntry("arq.bad-fragment", 2L)
                .containsEntry("arq.bad-bundle", 1L);
        assertThat(b.unknownPackets).isZero();
        checkTrafficFlows();
    }

    @ParameterizedTest
    @EnumSource
    void aBundleThatNeverEndsIsDroppedOnceItPassesItsStatedLength(Medium medium) {
        start(medium);
        fromStranger(0, true, false, Message.allocate(100).setU16(0, BundleFormat.LONGEST));
        IntStream.range(1, 1000).forEach(index -> fromStranger(index, false, false, Message.allocate(100)));

        assertThat(b.count("bad-fragment")).isEqualTo(1000 - (BundleFormat.LONGEST + BundleFormat.MAX_PADDING) / 100);
        checkTrafficFlows();
    }

    @ParameterizedTest
    @EnumSource
    void aBundleThatInflatesPastItsStatedLengthIsDropped(Medium medium) {
        start(medium);
        Message bomb = bundle(16_000, new byte[0]);
        fromStranger(0, true, true, bomb.setU16(0, 0x8000 | 500));

        assertThat(b.count("bad-bundle")).isEqualTo(1);
        assertThat(b.unknownPackets).isZero();
        checkTrafficFlows();
    }

    @ParameterizedTest
    @EnumSource
    void absurdTimesAndCreditsAreNotObeyed(Medium medium) {
        start(medium);
        int next = (lastSequence() + 1) & 0xffff;
        a.hear(STRANGER, OTHER_STRANGER, new Frame(true, false, ofMinutes(9), null, null, null));
        a.hear(STRANGER, OTHER_STRANGER, ack(0, bits(), 8, Order.INVITE, ofMinutes(1)));
        a.hear(b.address, a.address, ack(next, bits(), 8, Order.WAIT, ofMinutes(9)));
        a.hear(b.address, a.address, ack(next, bits(), 255, Order.WAIT, Duration.ZERO));
        Packet packet = a.send(b, 1, 50);
        network.time.advance(ofSeconds(5));

        assertThat(a.count("absurd")).isEqualTo(medium == Medium.RADIO ? 4 : 2);
        assertThat(packet.arrivals).isEqualTo(1);
    }

    @Test
    void endlessQuietTimesSilenceNobodyForLong() {
        start(Medium.RADIO);
        checkSendsDespite(() -> a.hear(STRANGER, OTHER_STRANGER, pollIn(ofSeconds(20))));
    }

    @Test
    void endlessQuietTimesDoNotSilenceAStationThatKeepsBeingPolled() {
        start(Medium.RADIO);
        checkSendsDespite(() -> {
            a.hear(STRANGER, OTHER_STRANGER, pollIn(ofSeconds(20)));
            if (network.time.elapsed().toSeconds() % 20 == 0) {
                b.send(a, 1, 50);
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void aBurstThatIsAlwaysAboutToEndSilencesNobodyForLong(Medium medium) {
        start(medium);
        IPv4Address claimed = medium == Medium.RADIO ? STRANGER : b.address;
        checkSendsDespite(() -> a.hear(claimed, a.address, pollIn(ofSeconds(20))));
    }

    @ParameterizedTest
    @EnumSource
    void endlessHoldsSilenceNobodyForLong(Medium medium) {
        start(medium);
        Frame hold = ack(lastSequence() + 1, bits(), 0, Order.WAIT, ofSeconds(60));
        checkSendsDespite(() -> a.hear(b.address, a.address, hold));
    }

    @ParameterizedTest
    @EnumSource
    void thousandsOfMadeUpNeighborsFitInFixedMemoryAndSilenceNobodyForLong(Medium medium) {
        start(medium);
        for (int i = 0; i < 2000; i++) {
            Fragment fragment = fragment(0, true, false, bundle(300, null).truncate(100));
            b.hear(
                    new IPv4Address(0x0b000000 + i),
                    b.address,
                    new Frame(true, true, Duration.ZERO, null, null, fragment));
        }
        assertThat(b.neighbors()).hasSize(256);
        assertThat(b.count("incomplete")).isEqualTo(2000 - 256);

        network.time.advance(ofSeconds(10));
        List<Packet> packets = List.of(a.send(b, 1, 1000), b.send(a, 1, 1000));
        network.time.advance(ofMinutes(3));
        assertThat(packets).allMatch(packet -> packet.ended(DELIVERED));
    }

    @Test
    void incompleteBundlesAreForgottenBeyondTwoMegabytes() {
        start(Medium.WIRE);
        for (int index = 0; index < 2; index++) {
            for (int i = 0; i < 200; i++) {
                Message data = Message.allocate(8000).setU16(0, BundleFormat.LONGEST);
                Frame frame =
                        new Frame(false, false, Duration.ZERO, null, null, fragment(index, index == 0, false, data));
                b.hear(new IPv4Address(0x0b000000 + i), b.address, frame);
            }
        }

        assertThat((200 - b.count("incomplete")) * 16_000).isBetween(1L << 20, 2L << 20);
        network.time.advance(ofSeconds(1));
        checkTrafficFlows();
    }

    @Test
    void aTableFullOfBusyNeighborsRefusesOneMore() {
        start(Medium.WIRE);
        for (int i = 0; i < 300; i++) {
            a.hop.send(new IPv4Address(0x0b000000 + i), 0, Message.allocate(10), 0, 0);
        }

        assertThat(a.count("too-many-neighbors")).isEqualTo(300 - 256);
    }

    @ParameterizedTest
    @EnumSource
    void damagedFramesThrowNothingAndTrafficResumes(Medium medium) {
        for (int seed = 0; seed < Integer.getInteger("arq.seeds", 10); seed++) {
            network = new Network(medium, seed);
            a = network.add();
            b = network.add();
            network.loses = sent -> {
                Message frame = FrameFormat.write(sent.frame());
                frame.setU8(network.random.nextInt(Math.min(12, frame.length())), network.random.nextInt(256));
                Host hearer = sent.from() == a ? b : a;
                boolean damaged = network.random.nextInt(4) == 0;
                if (damaged) {
                    network.time.schedule(ofMillis(1), () -> hearer.hear(sent.from().address, hearer.address, frame));
                }
                return damaged;
            };
            for (int i = 0; i < 10; i++) {
                a.send(b, i, Network.text(4 + 300 * i));
                b.send(a, i, 4 + 100 * i);
                network.time.advance(medium.bits(3000));
            }
            network.loses = sent -> false;
            network.settle();

            assertThat(network.packets).as("seed %d", seed).allMatch(packet -> packet.outcomes.size() == 1);
            // A window that holds a made-up fragment costs one break, which ends its session.
            a.send(b, 1, 4);
            b.send(a, 1, 4);
            network.settle();
            network.time.advance(ofMinutes(1));
            checkTrafficFlows();
        }
    }

    private void checkSendsDespite(Runnable eachSecond) {
        eachSecond.run();
        Packet packet = a.send(b, 1, 50);
        for (int second = 0; second < 120; second++) {
            network.time.advance(ofSeconds(1));
            eachSecond.run();
        }
        assertThat(packet.arrivals).isEqualTo(1);
        network.settle();
        checkTrafficFlows();
    }

    private void checkTrafficFlows() {
        List<Packet> packets = List.of(a.send(b, 1, 600), b.send(a, 1, 600));
        network.settle();
        assertThat(packets).allMatch(packet -> packet.ended(DELIVERED) && packet.arrivals == 1);
    }

    /** Sends a packet whose first burst is lost. */
    private Packet sendUnheard(int length) {
        network.sent.clear();
        network.loses = frame -> true;
        Packet packet = a.send(b, 1, length);
        network.time.advanceUntil(() -> !network.sent.isEmpty(), ofMinutes(1));
        network.loses = frame -> false;
        return packet;
    }

    private int firstOfLastBurst() {
        return network.sent.get(0).frame().fragment().sequence();
    }

    private int lastSequence() {
        return network.sent.stream()
                .filter(sent -> sent.from() == a && sent.frame().fragment() != null)
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .frame()
                .fragment()
                .sequence();
    }

    private void fromStranger(int index, boolean first, boolean last, Message data) {
        b.hear(
                STRANGER,
                b.address,
                new Frame(false, false, Duration.ZERO, null, null, fragment(index, first, last, data)));
    }

    private static Fragment fragment(int index, boolean first, boolean last, Message data) {
        return new Fragment((SESSION + index) & 0xffff, first, last, new Opening(SESSION, Duration.ZERO), data);
    }

    private static Message bundle(int length, byte[] ends) {
        return BundleFormat.write(List.of(new BundleFormat.Packet(0, Message.allocate(length))), false, ends);
    }

    private static Frame pollIn(Duration remaining) {
        return new Frame(true, false, remaining, null, null, null);
    }

    private static Frame ack(int next, BitSet later, int credit, Order order, Duration time) {
        return new Frame(false, false, Duration.ZERO, new Ack(next & 0xffff, later, credit, order, time), null, null);
    }

    private static BitSet bits(int... set) {
        BitSet bits = new BitSet();
        IntStream.of(set).forEach(bits::set);
        return bits;
    }
}
