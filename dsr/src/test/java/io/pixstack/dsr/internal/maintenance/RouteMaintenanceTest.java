package io.pixstack.dsr.internal.maintenance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.TransmitFeedback.Outcome;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.dsr.Carrier;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSRModule;
import io.pixstack.dsr.ReliableLink;
import io.pixstack.dsr.internal.CarrierCallbacks;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.wire.DSROption;
import io.pixstack.dsr.internal.wire.Packet;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Packets for one neighbour under each discipline, and under two at once. */
class RouteMaintenanceTest {
    private static final IPv4Address HOME = IPv4Address.parse("10.0.0.1");
    private static final IPv4Address NEIGHBOR = IPv4Address.parse("10.0.0.2");
    private static final LinkTiming RADIO = new LinkTiming(1200, 0, Duration.ofMillis(400), Duration.ofMillis(400), 1);
    private static final LinkTiming WIFI = new LinkTiming(2_000_000, 0, Duration.ofMillis(1), Duration.ofMillis(1), 1);

    private final TestStack test = new TestStack();
    private final List<Integer> transmitted = new ArrayList<>();
    private final Map<Integer, TransmitFeedback> feedback = new HashMap<>();
    private final List<Integer> stranded = new ArrayList<>();
    private final Recorder recorder = new Recorder();
    private final LocalNode<IPv4Address> node = nodeOn(RADIO, TransmitFeedback.Level.NONE);
    private ChannelLoad load = ChannelLoad.IDLE;
    private final Link link = new Link();
    private RouteMaintenance<IPv4Address> maintenance = new RouteMaintenance<>(node, recorder);

    RouteMaintenanceTest() {
        maintenance.setReliableLink(link, 186);
    }

    @Test
    void packetsThatTheLinkAcknowledgesDoNotWaitForARadioRound() {
        Packet<IPv4Address> first = send(1, Way.PLAIN);
        test.advance(Duration.ofMillis(1));
        send(2, Way.PLAIN);
        Packet<IPv4Address> third = send(3, Way.RELIABLE);
        send(4, Way.RELIABLE);

        assertThat(transmitted).containsExactly(1, 3, 4);
        assertThat(third.ackRequest).isEqualTo(Packet.NO_ACK_REQUEST);

        maintenance.ackReceived(new DSROption.Ack<>(first.ackRequest, NEIGHBOR, HOME));

        assertThat(transmitted).containsExactly(1, 3, 4, 2);
    }

    @Test
    void aPacketWaitsForTheLinksReportHoweverLongThatTakes() {
        send(1, Way.RELIABLE);
        test.advance(Duration.ofHours(1));
        feedback.get(1).report(Outcome.DELIVERED);

        assertThat(transmitted).containsExactly(1);
        assertThat(stranded).isEmpty();
        assertThat(node.tables().retransmissionBuffer.packets()).isEmpty();
    }

    @Test
    void aBreakUnderOneDisciplineStrandsThePacketsOfBoth() {
        send(1, Way.PLAIN);
        send(2, Way.RELIABLE);
        feedback.get(2).report(Outcome.UNREACHABLE);
        test.advance(Duration.ofHours(1));

        assertThat(stranded).containsExactly(1, 2);
        assertThat(feedback.get(1).isWithdrawn()).isTrue();
        assertThat(transmitted).containsExactly(1, 2);
    }

    @Test
    void aPacketThatTheReliableLinkDropsIsNotSentAgain() {
        send(1, Way.RELIABLE);
        feedback.get(1).report(Outcome.DROPPED);
        test.advance(Duration.ofHours(1));

        assertThat(transmitted).containsExactly(1);
        assertThat(stranded).isEmpty();
        assertThat(node.tables().retransmissionBuffer.packets()).isEmpty();
    }

    @Test
    void aSilentNeighborGetsTwiceTheTriesWhileTheChannelIsFull() {
        send(1, Way.PLAIN);
        test.advance(Duration.ofHours(1));
        load = new ChannelLoad(0.8, 0, 10);
        send(2, Way.PLAIN);
        test.advance(Duration.ofHours(1));

        assertThat(transmitted).filteredOn(number -> number == 1).hasSize(5);
        assertThat(transmitted).filteredOn(number -> number == 2).hasSize(9);
        assertThat(stranded).containsExactly(1, 2);
    }

    @ParameterizedTest
    @CsvSource({"0, true", "5, false"})
    void whatAnAdapterDropsIsSentAgainUnlessItsQueueIsJammed(int queuedSeconds, boolean repeated) {
        maintenance = new RouteMaintenance<>(nodeOn(WIFI, TransmitFeedback.Level.DELIVERY), recorder);
        send(1, Way.PLAIN);
        test.advance(Duration.ofSeconds(queuedSeconds));
        send(2, Way.PLAIN);
        feedback.get(2).report(Outcome.DROPPED);
        feedback.get(1).report(Outcome.DELIVERED);
        test.advance(Duration.ofSeconds(10));

        assertThat(transmitted).filteredOn(number -> number == 2).hasSize(repeated ? 2 : 1);
    }

    @ParameterizedTest
    @CsvSource({"0, true, 1", "5, false, 1", "5, true, 3"})
    void aJammedAdapterGetsTwoMoreTriesForANeighborThatIsHeard(int queuedSeconds, boolean heard, int tries) {
        maintenance = new RouteMaintenance<>(nodeOn(WIFI, TransmitFeedback.Level.DELIVERY), recorder);
        send(1, Way.PLAIN);
        test.advance(Duration.ofSeconds(queuedSeconds));
        for (int i = 0; i < 10; i++) {
            if (heard) {
                maintenance.heard(
                        NEIGHBOR, new Packet<>(new CarrierHeader<>(NEIGHBOR, HOME, 64, 9, 0), Message.allocate(20)));
            }
            feedback.get(1).report(Outcome.UNREACHABLE);
        }

        assertThat(transmitted).hasSize(tries);
        assertThat(stranded).containsExactly(1);
    }

    private LocalNode<IPv4Address> nodeOn(LinkTiming timing, TransmitFeedback.Level reports) {
        return LocalNode.create(
                test.context(),
                new Carrier<>(IPv4Address.TYPE, HOME, IPv4Address.BROADCAST, 256, timing, reports, true, 1, 8),
                recorder,
                Options.NONE);
    }

    private Packet<IPv4Address> send(int number, Way way) {
        Packet<IPv4Address> packet =
                new Packet<>(new CarrierHeader<>(HOME, NEIGHBOR, 64, number, 0), Message.allocate(20));
        packet.nextHeader = 17;
        link.reaches = way == Way.RELIABLE;
        maintenance.send(packet);
        return packet;
    }

    private enum Way {
        PLAIN,
        RELIABLE
    }

    private final class Link implements ReliableLink<IPv4Address> {
        boolean reaches;

        @Override
        public int mtu() {
            return 1500;
        }

        @Override
        public boolean reaches(IPv4Address neighbor) {
            return reaches;
        }

        @Override
        public void transmit(CarrierHeader<IPv4Address> header, IPv4Address neighbor, Message message) {
            recorder.transmit(header, neighbor, message);
        }

        @Override
        public boolean hasRoom(IPv4Address neighbor) {
            return true;
        }
    }

    private final class Recorder implements CarrierCallbacks<IPv4Address>, LinkListener<IPv4Address> {
        @Override
        public void transmit(CarrierHeader<IPv4Address> header, IPv4Address nextHop, Message message) {
            transmitted.add(header.packetNumber());
            feedback.put(header.packetNumber(), message.feedback());
        }

        @Override
        public void linkBroke(IPv4Address neighbor, List<Packet<IPv4Address>> packets) {
            packets.forEach(packet -> stranded.add(packet.number));
        }

        @Override
        public void linkTried(IPv4Address neighbor, boolean delivered) {}

        @Override
        public void deliver(Packet<IPv4Address> packet) {}

        @Override
        public void undeliverable(Packet<IPv4Address> packet) {}

        @Override
        public ChannelLoad channelLoad() {
            return load;
        }

        @Override
        public void heardFrom(IPv4Address neighbor) {}

        @Override
        public void expired(Packet<IPv4Address> packet) {}

        @Override
        public List<DSRModule.Piece> fragment(Packet<IPv4Address> packet, int room) {
            return List.of();
        }
    }
}
