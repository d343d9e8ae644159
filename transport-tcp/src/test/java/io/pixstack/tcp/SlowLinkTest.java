package io.pixstack.tcp;

import static io.pixstack.tcp.internal.wire.Segment.ACK;
import static io.pixstack.tcp.internal.wire.Segment.RST;
import static io.pixstack.tcp.internal.wire.Segment.SYN;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.tcp.internal.wire.Segment;
import io.pixstack.tcp.internal.wire.TCPOptions;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The client is behind a link whose queue the test empties. */
class SlowLinkTest {
    private static final LinkTiming RADIO = new LinkTiming(9600, 30, ofMillis(300), ofMillis(100), 8);

    private final Deque<Message> queue = new ArrayDeque<>();
    private final List<Runnable> waiting = new ArrayList<>();
    private int room = 4;
    private final Network net = new Network(1, Options.NONE, link -> link.answer(Controls.MTU, 1280)
            .answer(Controls.FRAME_MTU, 256)
            .answer(Controls.BURST_LIMIT, 4096)
            .answer(Controls.TIMING, RADIO));

    SlowLinkTest() {
        net.client
                .link
                .answer(Controls.FEEDBACK, TransmitFeedback.Level.DEPARTURE)
                .handle(Controls.WHEN_WRITABLE, task -> queue.size() >= room && waiting.add(task))
                .onPush(sent -> {
                    queue.add(sent.message());
                    updateRoom();
                });
    }

    @Test
    void neverRepeatsWhatIsStillQueuedNorOverfillsTheQueue() {
        Application sender = new Application(40_000);
        Application receiver = new Application(0);
        net.connect(sender, receiver);
        net.time.advance(ofMinutes(2));
        assertThat(queue).as("one SYN").hasSize(1);
        send(1);
        while (!sender.hasEnded()) {
            net.time.advance(ofMinutes(3));
            assertThat(wanted()).filteredOn(packet -> packet.dataLength() > 0).hasSizeLessThanOrEqualTo(room);
            send(room);
        }

        receiver.assertReceived(40_000);
        assertThat(net.client.count("retransmissions")).isZero();
    }

    @Test
    void hasAWholeBurstReadyAtOnceAndWaitsForAsLongAsTheLinkNeeds() {
        room = 100;
        net.connect(new Application(40_000), new Application(0));
        send(1);
        assertThat(queue.stream().mapToInt(Message::length).sum()).isGreaterThan(2 * 4096);
        net.wire = packet -> {};
        send(100);

        net.time.advance(ofSeconds(15));
        assertThat(queue).isEmpty();
        net.time.advance(ofSeconds(15));
        assertThat(queue).as("one repeat").hasSize(1);
    }

    @Test
    void connectionsTakeTurnsAtAFullLink() {
        List<Application> receivers = new ArrayList<>();
        net.server.tcp.listen(Network.SERVICE, stream -> {
            receivers.add(new Application(0));
            return receivers.get(receivers.size() - 1);
        });
        for (int i = 0; i < 5; i++) {
            net.client.tcp.connect(Network.SERVICE, new Application(1_000_000));
        }
        for (int i = 0; i < 200; i++) {
            send(1);
        }

        assertThat(receivers).hasSize(5).allSatisfy(each -> assertThat(each.read)
                .isBetween(35_000L, 60_000L));
    }

    @Test
    void aLaterAcknowledgementOrAResetTakesBackWhatIsQueued() {
        Application receiver = Application.lingering(0);
        net.connect(receiver, Application.lingering(10_000));
        send(2);
        assertThat(receiver.read).isEqualTo(10_000);
        assertThat(wanted()).hasSize(1);

        room = 100;
        updateRoom();
        receiver.writeMore(5000);
        net.time.advance(Duration.ZERO);
        assertThat(wanted()).hasSize(5).allMatch(packet -> packet.dataLength() > 0);
        receiver.stream.reset();
        assertThat(wanted()).singleElement().matches(packet -> packet.segment().has(RST));
    }

    @Test
    void answersToStrangersTakeAQuarterOfTheLinkAtMost() {
        net.client.tcp.listen(net.client.tcp.localEndpoint(80), stream -> new Application(0));
        Duration flood = ofMinutes(20);
        int answers = 0;
        for (int i = 0; net.time.elapsed().compareTo(flood) < 0; i++) {
            Segment syn = new Segment(1 + i, 80 + i % 2, i, 0, SYN, 1000, TCPOptions.NONE, Message.allocate(0));
            net.client.receive(Packet.of(IPv4Address.parse("10.0.0.9"), net.client.address, syn)
                    .bytes());
            net.time.advance(ofMillis(100));
            answers += queue.size();
            queue.forEach(message -> net.client.test.context().report(message, TransmitFeedback.Outcome.DEPARTED));
            queue.clear();
        }

        assertThat(RADIO.airtime(60).multipliedBy(answers))
                .isBetween(flood.dividedBy(5), flood.multipliedBy(27).dividedBy(100));
    }

    @Test
    void aSegmentThatTheQueueDropsGoesAgainWithoutATimeout() {
        Application receiver = new Application(0);
        net.connect(new Application(2000), receiver);
        send(1);
        net.client.test.context().report(queue.removeLast(), TransmitFeedback.Outcome.DROPPED);
        send(5);

        assertThat(receiver.read).isEqualTo(2000);
        assertThat(net.client.count("retransmissions")).isEqualTo(1);
    }

    @Test
    void aSenderGoesOnWhenTheLinkHasRoomAndDoesNotSaySo() {
        net.connect(new Application(10_000), Application.lingering(0));
        send(1);
        waiting.clear();
        send(room);
        assertThat(queue).isEmpty();
        net.time.advance(ofSeconds(2));

        assertThat(queue).isNotEmpty();
    }

    @Test
    void aCrowdOfSendersAsksTheLinkOnce() {
        Network fast = new Network();
        fast.server.tcp.listen(Network.SERVICE, stream -> Application.lingering(0));
        List<Application> senders =
                Stream.generate(() -> Application.lingering(0)).limit(1100).toList();
        senders.forEach(sender -> fast.client.tcp.connect(Network.SERVICE, sender));
        fast.time.advance(ofSeconds(1));
        fast.client.link.answer(Controls.WRITABLE, false).handle(Controls.WHEN_WRITABLE, waiting::add);
        senders.forEach(sender -> sender.writeMore(200));
        fast.time.advance(ofSeconds(1));
        assertThat(waiting).hasSize(1);
        fast.client.link.answer(Controls.WRITABLE, true);
        waiting.get(0).run();
        fast.time.advance(ofSeconds(1));

        assertThat(senders).allMatch(sender -> sender.stream.unacknowledged() == 0);
    }

    @Test
    void wildSegmentsCannotKeepAcknowledgementsFromLeavingALongQueue() {
        net.client.link.onPush(sent -> net.time.schedule(ofSeconds(10), () -> {
            queue.add(sent.message());
            net.time.schedule(Duration.ZERO, this::sendOne);
        }));
        Application receiver = new Application(0);
        ByteStream stream = net.connect(receiver, new Application(100_000));
        int port = ((TCPAddress) stream.local()).port();
        for (int i = 0; i < 200; i++) {
            Segment wild = new Segment(80, port, i * 0x9e3779b1, 0, ACK, 0, TCPOptions.NONE, Message.allocate(0));
            net.client.receive(
                    Packet.of(net.server.address, net.client.address, wild).bytes());
            net.time.advance(ofSeconds(2));
        }

        assertThat(receiver.read).isEqualTo(100_000);
    }

    @Test
    void takesTheSegmentsThatARepeatHasOvertaken() {
        Application receiver = new Application(0);
        net.connect(new Application(4000), receiver);
        send(1);
        List<Packet> delayed = new ArrayList<>();
        net.wire = delayed::add;
        send(room);
        net.wire = net::deliver;
        net.time.advance(ofSeconds(30));
        send(room);
        assertThat(receiver.read).isLessThan(4000);
        delayed.forEach(net::deliver);
        net.time.advance(ofSeconds(1));

        assertThat(receiver.read).isEqualTo(4000);
        assertThat(net.server.count("old-timestamp")).isZero();
    }

    @Test
    void aLossIsMendedEvenAfterARoundTripThroughAJam() {
        Network jammed = new Network(
                1, Options.NONE, link -> link.answer(Controls.MTU, 1280).answer(Controls.TIMING, RADIO));
        jammed.wire = packet -> jammed.deliver(packet, ofMinutes(10));
        Application sender = Application.lingering(4000);
        Application receiver = Application.lingering(0);
        ByteStream stream = jammed.connect(sender, receiver);
        jammed.time.advance(ofMinutes(41));
        assertThat(stream.unacknowledged()).isZero();

        jammed.wire = packet -> {};
        sender.writeMore(100);
        jammed.time.advance(ofSeconds(1));
        jammed.wire = jammed::deliver;
        jammed.time.advance(ofMinutes(15));

        assertThat(receiver.read).isEqualTo(4100);
    }

    private List<Packet> wanted() {
        return queue.stream()
                .filter(message ->
                        message.feedback() == null || !message.feedback().isWithdrawn())
                .map(Packet::new)
                .toList();
    }

    /** Lets packets leave, and gives the server a moment to answer each. */
    private void send(int packets) {
        for (int i = 0; i < packets && !queue.isEmpty(); i++) {
            sendOne();
            net.time.advance(ofMillis(50));
        }
    }

    private void sendOne() {
        Message message = queue.remove();
        if (message.feedback() == null || !message.feedback().isWithdrawn()) {
            net.wire.accept(new Packet(message));
        }
        net.client.test.context().report(message, TransmitFeedback.Outcome.DEPARTED);
        updateRoom();
    }

    private void updateRoom() {
        net.client.link.answer(Controls.WRITABLE, queue.size() < room);
        if (queue.size() < room) {
            waiting.forEach(net.client.test.context()::post);
            waiting.clear();
        }
    }
}
