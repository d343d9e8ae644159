package io.pixstack.keynet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.ReplayWindow;
import io.pixstack.keynet.internal.DataFormat;
import io.pixstack.keynet.internal.RoutingFormat;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessagesTest {
    private final Network net = new Network(1).line(1, 2, 3);

    @ParameterizedTest
    @EnumSource(Protection.class)
    void onlyASignedMessageCanBeReadOnTheWay(Protection protection) {
        List<Network.Packet> wire = net.record(packet -> true);
        net.startAll().send(1, 3, protection, "meet at dawn");
        net.run(1);

        assertThat(net.node(3).received).containsExactly("1 " + protection + " meet at dawn");
        assertThat(wire.stream().anyMatch(packet -> new String(packet.bytes().toBytes(), UTF_8).contains("dawn")))
                .isEqualTo(protection == Protection.SIGNED);
    }

    @ParameterizedTest
    @EnumSource(Protection.class)
    void aRecordingIsDeliveredNeitherNowNorAfterARestart(Protection protection) {
        List<Network.Packet> recording =
                net.startAll().record(packet -> packet.from() == 1 && packet.type() != RoutingFormat.TYPE);
        net.send(1, 3, protection, "open the gate");
        net.run(1);
        List<Network.Packet> first = List.copyOf(recording);
        first.forEach(packet -> packet.wire().inject(2, packet.bytes()));
        assertThat(net.run(1).node(3).count("replay")).isPositive();

        net.kill(3);
        net.start(3);
        net.run(1);
        first.forEach(packet -> packet.wire().inject(2, packet.bytes()));

        assertThat(net.run(1).node(3).count(protection == Protection.SIGNED ? "bad-signature" : "unknown-session"))
                .isEqualTo(1);
        assertThat(net.node(3).received).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(Protection.class)
    void alteredCopiesOfEveryPacketNeitherArriveNorStopTheOriginal(Protection protection) {
        net.startAll().passes = packet -> {
            if (packet.from() == 2 && packet.type() != RoutingFormat.TYPE) {
                int to = packet.wire().ends[0] + packet.wire().ends[1] - 2;
                for (int at = DataFormat.HEADER;
                        at < packet.bytes().length() && packet.type() != DataFormat.FIRST;
                        at += 7) {
                    packet.wire()
                            .inject(
                                    to,
                                    packet.bytes()
                                            .copy()
                                            .setU8(at, packet.bytes().getU8(at) ^ 1));
                }
            }
            return true;
        };
        net.send(1, 3, protection, "pay 10");

        assertThat(net.run(0.1).node(3).received).containsExactly("1 " + protection + " pay 10");
        assertThat(net.node(3).count(protection == Protection.SIGNED ? "bad-signature" : "bad-ciphertext"))
                .isPositive();
    }

    @Test
    void aRelayCannotSpeakForAnother() {
        net.startAll().passes = packet -> {
            boolean data =
                    packet.from() == 2 && packet.type() != RoutingFormat.TYPE && packet.type() != DataFormat.SECOND;
            if (data) {
                KeyAddress.TYPE.write(net.node(1).address(), packet.bytes(), 8);
            }
            return true;
        };
        net.send(2, 3, Protection.SIGNED, "I am 1");
        net.send(2, 3, Protection.ENCRYPTED, "I am 1");

        assertThat(net.run(30).node(3).received).isEmpty();
        assertThat(net.node(2).count("no-handshake")).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {DataFormat.FIRST, DataFormat.SECOND, DataFormat.THIRD, DataFormat.ENCRYPTED})
    void aHandshakeSurvivesTheLossOfAnyOfItsMessages(int type) {
        AtomicInteger toLose = new AtomicInteger(2);
        net.startAll().passes = packet -> packet.type() != type || toLose.getAndDecrement() <= 0;
        net.send(1, 3, Protection.ENCRYPTED, "one");
        net.send(1, 3, Protection.ENCRYPTED, "two");

        assertThat(net.run(10).node(3).received).containsExactly("1 ENCRYPTED one", "1 ENCRYPTED two");
    }

    @Test
    void bothEndsMayCallAtOnceAndMessagesMayBeReordered() {
        net.startAll().jitterMillis = 50;
        for (int i = 0; i < 100; i++) {
            net.send(1, 3, Protection.ENCRYPTED, "" + i);
            net.send(3, 1, Protection.ENCRYPTED, "" + i);
            net.run(0.02);
        }

        assertThat(net.run(1).node(1).received).hasSize(100).doesNotHaveDuplicates();
        assertThat(net.node(3).received).hasSize(100);
    }

    @Test
    void sessionsAreRenewedHourlyAndAfterARestartWithNoLoss() {
        net.startAll();
        for (int step = 0; step < 4; step++) {
            net.send(1, 3, Protection.ENCRYPTED, "" + step);
            net.run(step == 0 ? 3700 : 1);
            if (step == 2) {
                net.kill(3);
                net.start(3);
                net.run(1);
            }
        }

        assertThat(net.node(3).received).hasSize(4);
        assertThat(net.node(1).count("sessions-opened")).isEqualTo(3);
    }

    @Test
    void nothingEncryptedCrossesAClearLinkUnlessItsOperatorAllowsIt() {
        net.wires.get(1).clearOnly = true;
        net.startAll().send(1, 3, Protection.ENCRYPTED, "secret");
        assertThat(net.run(1).node(1).count("cannot-encrypt")).isEqualTo(1);

        // A sender that ignores what its route says is stopped by the relay.
        net.node(1)
                .keynet
                .core
                .forwarder
                .originate(DataFormat.FIRST, net.node(3).address(), Message.allocate(36));
        assertThat(net.run(1).node(2).count("cannot-encrypt")).isEqualTo(1);

        net.node(3).keynet.send(net.node(1).address(), Network.PORT, Message.of("hi".getBytes(UTF_8)));
        assertThat(net.run(1).node(1).received).containsExactly("3 SIGNED hi");
    }

    @Test
    void aMessageGoesNoFurtherThanItsHopLimit() {
        net.options = Options.NONE.with(KeynetProtocol.HOP_LIMIT, 1);
        net.startAll().send(1, 3, Protection.SIGNED, "far");

        assertThat(net.run(1).node(2).count("hop-limit")).isEqualTo(1);
    }

    @Test
    void theSameSeedGivesTheSameBytes() {
        List<List<String>> runs = Stream.of(new Network(9), new Network(9))
                .map(each -> {
                    List<Network.Packet> packets = each.line(1, 2).record(packet -> true);
                    each.startAll().send(1, 2, Protection.ENCRYPTED, "x");
                    each.run(1);
                    return packets.stream()
                            .map(packet ->
                                    HexFormat.of().formatHex(packet.bytes().toBytes()))
                            .toList();
                })
                .toList();

        assertThat(runs.get(0)).isNotEmpty().isEqualTo(runs.get(1));
    }

    @Property(tries = 10, seed = "2")
    void damagedPacketsAreCountedAndNeverThrow(@ForAll long seed) {
        Network pair = new Network(seed).line(1, 2);
        List<Network.Packet> recorded = pair.record(packet -> packet.from() == 1);
        pair.startAll().send(1, 2, Protection.ENCRYPTED, "a");
        pair.send(1, 2, Protection.SIGNED, "b");
        pair.run(1);
        List<Network.Packet> samples = List.copyOf(recorded);
        for (int i = 0; i < 500; i++) {
            Message packet =
                    samples.get(pair.random.nextInt(samples.size())).bytes().copy();
            packet.setU8(pair.random.nextInt(packet.length()), pair.random.nextInt(256));
            pair.wires.get(0).inject(2, i % 4 == 0 ? packet.truncate(pair.random.nextInt(packet.length())) : packet);
            pair.run(0.01);
        }

        assertThat(pair.node(2).count("malformed")).isPositive();
        assertThat(pair.node(2).received).hasSize(2);
    }

    @Property(tries = 200, seed = "3")
    void aWindowAcceptsWhatASetOfRecentCountersWould(@ForAll long first, @ForAll long seed) {
        Random random = new Random(seed);
        ReplayWindow window = new ReplayWindow(first);
        Set<Long> seen = new HashSet<>();
        long highest = 0;
        for (int i = 0; i < 300; i++) {
            long offset = highest + (random.nextInt(20) == 0 ? random.nextInt(-1500, 1500) : random.nextInt(-8, 8));
            boolean expected = highest - offset < 1024 && seen.add(offset);
            assertThat(window.isNew(first + offset)).isEqualTo(expected);
            if (expected) {
                window.record(first + offset);
                highest = Math.max(highest, offset);
            }
        }
    }
}
