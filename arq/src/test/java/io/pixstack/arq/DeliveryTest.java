package io.pixstack.arq;

import static io.pixstack.api.TransmitFeedback.Outcome.DELIVERED;
import static io.pixstack.api.TransmitFeedback.Outcome.DROPPED;
import static io.pixstack.api.TransmitFeedback.Outcome.UNREACHABLE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.Frame.Fragment;
import io.pixstack.arq.internal.wire.Frame.Opening;
import io.pixstack.arq.internal.wire.Frame.Order;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random traffic between two hosts, through a link's faults and the hosts' restarts. */
class DeliveryTest {
    private static final int SEEDS = Integer.getInteger("arq.seeds", 25);

    @ParameterizedTest
    @EnumSource
    void whatIsDeliveredArrivesOnceAndInOrder(Medium medium) {
        for (int seed = 0; seed < SEEDS; seed++) {
            Network network = faulty(medium, seed);
            Host a = network.add();
            Host b = network.add();
            talk(network, a, b);
            network.settle();

            network.checkPromises("seed " + seed);
            assertThat(network.packets.stream().filter(packet -> packet.ended(DELIVERED)))
                    .as("seed %d", seed)
                    .hasSizeGreaterThan(network.packets.size() / 2);
        }
    }

    @ParameterizedTest
    @EnumSource
    void modestLossCostsNoPacket(Medium medium) {
        for (int seed = 0; seed < SEEDS / 2; seed++) {
            Network network = faulty(medium, seed);
            network.loss = 0.1;
            Host a = network.add();
            Host b = network.add();
            network.time.advance(ofMinutes(1));
            talk(network, a, b);
            network.settle();

            assertThat(network.packets).as("seed %d", seed).allMatch(packet -> packet.ended(DELIVERED));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRestartDeliversNothingTwiceAndLosesNothingUncounted(Medium medium) {
        long inDoubt = 0;
        for (int seed = 0; seed < 2 * SEEDS; seed++) {
            Network network = faulty(medium, seed);
            Host a = network.add();
            Host b = network.add();
            a.offersAgain = true;
            talk(network, a, b);
            int frames = 1 + network.random.nextInt(50);
            network.time.advanceUntil(() -> network.sent.size() >= frames, ofMinutes(5));
            network.time.advance(medium.bits(network.random.nextInt(2000)));
            b.stop();
            // No frame outlives a restart.
            network.time.advance(network.jitter);
            switch (seed % 3) {
                case 0 -> {}
                case 1 -> network.time.advance(medium.bits(network.random.nextInt(20_000)));
                default -> network.time.advanceUntil(() -> a.count("neighbors-lost") > 0, ofMinutes(5));
            }
            b.start();
            network.settle();

            network.checkPromises("seed " + seed);
            inDoubt += a.count("peer-restarted");
            network.loss = 0;
            network.time.advance(ofSeconds(30));
            List<Packet> afterwards = List.of(a.send(b, 1, 600), b.send(a, 1, 600));
            network.settle();
            assertThat(afterwards).as("seed %d", seed).allMatch(packet -> packet.ended(DELIVERED));
        }
        assertThat(inDoubt).as("restarts that met a burst").isPositive();
    }

    @ParameterizedTest
    @EnumSource
    void aPacketThatIsOfferedAgainIsNotGivenTwiceToANeighborThatRestarted(Medium medium) {
        Network network = new Network(medium, 1);
        Host a = network.add();
        Host b = network.add();
        a.offersAgain = true;
        network.loses = frame -> frame.from() == b;
        Packet packet = a.send(b, 1, 50);
        network.time.advanceUntil(() -> packet.ended(UNREACHABLE), ofMinutes(9));
        b.stop();
        b.start();
        network.loses = frame -> false;
        network.settle();

        assertThat(packet.outcomes).containsExactly(UNREACHABLE, DROPPED);
        assertThat(packet.arrivals).isEqualTo(1);
        assertThat(a.count("peer-restarted")).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void aNeighborThatRestartedLongAgoCostsNoPacket(Medium medium) {
        Network network = new Network(medium, 1);
        Host a = network.add();
        Host b = network.add();
        a.send(b, 1, 1000);
        network.settle();
        b.stop();
        b.start();
        network.time.advance(ofMinutes(2));
        IntStream.range(0, 5).forEach(i -> a.send(b, 1, 1000));
        network.settle();

        assertThat(b.count("unknown-session")).isPositive();
        assertThat(b.received).isEqualTo(network.packets).allMatch(packet -> packet.ended(DELIVERED));
    }

    @ParameterizedTest
    @EnumSource
    void aNeighborThatHasJustStartedTakesTheFirstBurst(Medium medium) {
        Network network = new Network(medium, 1);
        network.instant = medium == Medium.WIRE;
        Host a = network.add();
        network.time.advance(ofSeconds(1));
        Host b = network.add();

        Packet first = a.send(b, 1, 2000);
        network.settle();

        assertThat(first.outcomes).containsExactly(DELIVERED);
        assertThat(b.count("unknown-session")).isZero();
    }

    @Test
    void stationsThatStartTogetherLoseNothingToALostFirstFrame() {
        Network network = new Network(Medium.WIRE, 1);
        Host a = network.add();
        Host b = network.add();
        network.loses = frame -> network.sent.size() == 1;

        Packet first = a.send(b, 1, 20);
        network.settle();

        assertThat(first.ended(DELIVERED)).isTrue();
    }

    @Test
    void aSessionThatWasRefusedIsNotOpenedByItsFirstFrameComingLate() {
        Network network = new Network(Medium.WIRE, 1);
        Host a = network.add();
        network.time.advance(Duration.ofSeconds(1));
        Host b = network.add();
        network.time.advance(ofMillis(20));
        network.loses = frame -> network.sent.size() == 1;
        Packet first = a.send(b, 1, 20);
        network.time.advance(Duration.ZERO);
        Frame late = network.sent.get(0).frame();
        Opening opening = late.fragment().opening();
        Fragment probe = new Fragment((opening.session() + 1) & 0xffff, false, false, opening, null);
        b.hear(a.address, b.address, new Frame(true, false, Duration.ZERO, null, null, probe));
        network.time.advance(Duration.ZERO);
        assertThat(network.sent.get(1).frame().ack().order()).isEqualTo(Order.RESET);

        // A sender that hears the refusal sends the packet again in a new session.
        b.hear(a.address, b.address, late);

        assertThat(first.arrivals).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void sequenceNumbersWrap(Medium medium) {
        int seed = 0;
        while (firstSequence(medium, seed) < 0xffff - 200) {
            seed++;
        }
        Network network = new Network(medium, seed);
        Host a = network.add();
        Host b = network.add();
        network.time.advance(ofMinutes(1));
        network.loss = 0.1;
        for (int round = 0; round < 3; round++) {
            IntStream.range(0, 20).forEach(i -> a.send(b, i % 3, 1000));
            network.settle();
        }

        assertThat(network.sent.stream()
                        .map(sent -> sent.frame().fragment())
                        .filter(Objects::nonNull)
                        .map(Fragment::sequence))
                .contains(0xffff, 0);
        assertThat(network.packets).allMatch(packet -> packet.ended(DELIVERED));
        network.checkPromises("wrap");
    }

    @ParameterizedTest
    @EnumSource
    void aSilentNeighborIsUnreachable(Medium medium) {
        Network network = new Network(medium, 1);
        Host a = network.add();
        Host b = network.add();
        b.stop();
        IntStream.range(0, 20).forEach(i -> a.send(b, i, 1000));
        network.settle();

        assertThat(network.packets).allMatch(packet -> packet.ended(UNREACHABLE));
        assertThat(a.count("neighbors-lost")).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void onlyWhatIsMissingGoesAgain(Medium medium) {
        Network network = new Network(medium, 1);
        Host a = network.add();
        Host b = network.add();
        network.loses = frame -> network.sent.size() == 2;
        Packet packet = a.send(b, 1, 2000);
        network.settle();

        assertThat(packet.ended(DELIVERED)).isTrue();
        assertThat(a.count("retransmissions")).isEqualTo(1);
        assertThat(b.count("duplicate")).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void anAcknowledgementRidesOnAReplyWhereTheEndsDisagreeOnTheirAddresses(Medium medium) {
        Network network = new Network(medium, 1);
        network.relativeAddresses = true;
        Host a = network.add();
        Host b = network.add();
        b.onPacket = packet -> b.send(a, 1, 40);
        for (int i = 0; i < 5; i++) {
            a.send(b, 1, 40);
            network.settle();
        }

        assertThat(network.packets).hasSize(10).allMatch(packet -> packet.ended(DELIVERED));
        assertThat(network.sent.size()).isEqualTo(15);
    }

    @Test
    void aWireThatIsFasterThanItSaysRepeatsWhatIsMissing() {
        Network network = new Network(Medium.WIRE, 1);
        network.instant = true;
        network.loses = frame -> network.sent.size() <= 4 && network.sent.size() > 1;
        Packet packet = network.add().send(network.add(), 1, 2000);
        network.settle();

        assertThat(packet.outcomes).containsExactly(DELIVERED);
    }

    private static int firstSequence(Medium medium, int seed) {
        Network network = new Network(medium, seed);
        network.add(Options.NONE.with(ReliableHop.COMPRESS, false)).send(network.add(), 1, 4);
        network.time.advanceUntil(() -> !network.sent.isEmpty(), ofMinutes(1));
        return network.sent.get(0).frame().fragment().sequence();
    }

    private static Network faulty(Medium medium, int seed) {
        Network network = new Network(medium, seed);
        network.loss = network.random.nextDouble(0.25);
        network.duplication = network.random.nextDouble(0.2);
        network.jitter = ofMillis(medium == Medium.WIRE ? network.random.nextInt(40) : 0);
        return network;
    }

    /** Schedules packets both ways, short and long, in clumps that fill bursts. */
    private static void talk(Network network, Host a, Host b) {
        for (int clump = 0; clump < 10; clump++) {
            Host from = network.random.nextInt(3) == 0 ? b : a;
            Host to = from == a ? b : a;
            network.time.schedule(network.medium.bits(network.random.nextInt(30_000)), () -> {
                for (int left = 1 + network.random.nextInt(6); left > 0; left--) {
                    int flow = network.random.nextInt(4);
                    int length = 4 + network.random.nextInt(network.random.nextInt(4) < flow ? 1500 : 100);
                    if (network.random.nextBoolean()) {
                        from.send(to, flow, length);
                    } else {
                        from.send(to, flow, Network.text(length));
                    }
                }
            });
        }
    }
}
