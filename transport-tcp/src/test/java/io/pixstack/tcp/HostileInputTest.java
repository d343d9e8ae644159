package io.pixstack.tcp;

import static io.pixstack.tcp.internal.wire.Segment.ACK;
import static io.pixstack.tcp.internal.wire.Segment.FIN;
import static io.pixstack.tcp.internal.wire.Segment.RST;
import static io.pixstack.tcp.internal.wire.Segment.SYN;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.tcp.internal.wire.Segment;
import io.pixstack.tcp.internal.wire.TCPOptions;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostileInputTest {
    private final Network net = new Network();
    private final Application caller = Application.lingering(100);
    private final Application called = Application.lingering(0);
    private final List<Packet> packets = net.record();
    /** The client's last segment, from which a forger's are made. */
    private final Segment last;
    /** The server's RCV.NXT. */
    private final int next;

    HostileInputTest() {
        net.connect(caller, called);
        net.time.advance(ofSeconds(1));
        last = packets.stream()
                .filter(net::isFromClient)
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .segment();
        next = last.sequence() + last.length();
        packets.clear();
    }

    @ParameterizedTest
    @CsvSource({
        "4, 1, challenged, 1",
        "4, 5000, challenged, 1",
        "4, 5000000, out-of-window, 0",
        "4, -1000, out-of-window, 0",
        "2, 0, challenged, 1",
        "2, 5000000, challenged, 1"
    })
    void aForgedResetOrSYNIsAtMostChallenged(int flags, int offset, String drop, int answers) {
        forge(offset, 0, flags, 0);

        assertThat(net.server.count(drop)).isEqualTo(1);
        assertThat(packets).hasSize(answers).allMatch(packet -> packet.segment().flags() == ACK);
        assertStillWorks();
    }

    @Test
    void anExactResetEndsTheStream() {
        forge(0, 0, RST, 0);

        assertThat(called.failure).hasMessageContaining("reset the connection");
        assertThat(called.stream.read(ByteBuffer.allocate(1)))
                .as("no clean end")
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1, 1 << 30})
    void dataThatAcknowledgesWhatWasNeverSentIsNotTaken(int offset) {
        forge(0, offset, ACK | FIN, 50);

        assertThat(net.server.count("bad-acknowledgment")).isEqualTo(1);
        assertStillWorks();
    }

    @Test
    void aFloodOfUnacceptableSegmentsDrawsFewAnswers() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 10_000; i++) {
            forge(
                    random.nextInt(2_000_000, Integer.MAX_VALUE) * (random.nextBoolean() ? 1 : -1),
                    0,
                    random.nextInt(64),
                    random.nextInt(100));
        }

        assertThat(packets).hasSizeBetween(1, 4);
        assertStillWorks();
    }

    @Test
    void scatteredAndOverlappingBytesLeaveABoundedNumberOfGaps() {
        net.lose(packet -> true);
        for (int offset = 2; offset < 8000; offset += 2) {
            forge(offset, 0, ACK, 1);
        }
        assertThat(net.server.count("too-many-gaps")).isEqualTo(3999 - 64);
        forge(1, 0, ACK, 500);
        forge(-50, 0, ACK, 300);

        assertThat(called.read).isEqualTo(601);
    }

    @Test
    void dataBeyondTheWindowOrAfterTheFINIsNotKept() {
        net.lose(packet -> true);
        called.reads = false;
        for (int offset = 0; offset < 100_000; offset += 1000) {
            forge(offset, 0, ACK, 1000);
        }
        called.resume();
        int taken = (int) called.read - 100;
        assertThat(taken).isLessThanOrEqualTo(16_384);
        net.time.advance(Duration.ZERO);
        forge(taken + 10, 0, ACK | FIN, 10);
        forge(taken, 0, ACK, 1000);

        assertThat(called.read).isEqualTo(100 + taken + 20);
        assertThat(called.sawEnd).isTrue();
    }

    @Test
    void anOldTimestampIsRefused() {
        TCPOptions.Timestamp old =
                new TCPOptions.Timestamp(last.options().timestamp().value() - 1, 0);
        Segment stale = new Segment(
                last.sourcePort(),
                80,
                next,
                last.acknowledgment(),
                ACK,
                1000,
                new TCPOptions(-1, -1, false, old, List.of()),
                Message.allocate(10));
        net.server.receive(
                Packet.of(net.client.address, net.server.address, stale).bytes());

        assertThat(net.server.count("old-timestamp")).isEqualTo(1);
        assertStillWorks();
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0", "3, 0", "4, 68"})
    void noICMPErrorEndsAnOpenConnection(int code, int parameter) {
        net.lose(packet -> true);
        List<Packet> lost = net.record();
        caller.writeMore(3000);
        net.time.advance(ofMillis(1));
        for (int i = 0; i < 10; i++) {
            net.client.receive(lost.get(0).unreachable(code, parameter));
        }
        net.wire = net::deliver;

        assertStillWorks();
    }

    @ParameterizedTest
    @ValueSource(strings = {"02000000", "02010000", "020305b4", "08040000", "05020000", "01010163", "63050000"})
    void anOptionOfAnImpossibleLengthIsACountedDrop(String option) {
        Message bytes = new Segment(
                        1000, 80, 1, 0, SYN, 1000, new TCPOptions(0, -1, false, null, List.of()), Message.allocate(0))
                .write(net.client.address, net.server.address)
                .setBytes(20, HexFormat.of().parseHex(option))
                .finishChecksum();
        net.server.receive(Packet.wrap(net.client.address, net.server.address, Segment.PROTOCOL, bytes));

        assertThat(net.server.test.drops()).isEqualTo(Map.of("tcp.bad-options", 1L));
        assertThat(packets).isEmpty();
    }

    @Test
    void aFloodOfSYNsKeepsNobodyOutAndLeavesNothing() {
        Application late = new Application(300_000);
        Application answering = new Application(300_000);
        net.server.tcp.listen(net.server.tcp.localEndpoint(81), stream -> answering);
        flood(5000);
        assertThat(net.server.states()).filteredOn("syn-received"::equals).hasSize(512);
        net.client.tcp.connect(TCPAddress.parse("10.0.0.2:81"), late);

        assertThat(net.finish(late, answering)).isLessThan(ofMillis(300));
        assertThat(net.server.count("cookies-sent")).isEqualTo(5000 - 512 + 1);
        late.assertReceived(300_000);
        answering.assertReceived(300_000);
        assertStillWorks();
        net.time.advance(ofMinutes(5));
        assertThat(net.server.states()).isEmpty();
    }

    @Test
    void connectionsBeyondTheLimitWaitOrFailAndTheOthersAllProceed() {
        Network crowded = new Network(
                Options.NONE.with(TCPProtocol.MAX_CONNECTIONS, 200).with(TCPProtocol.SHARED_BUFFER, 100_000));
        List<Application> readers = new ArrayList<>();
        crowded.server.tcp.listen(Network.SERVICE, stream -> {
            Application reader = new Application(0);
            reader.reads = false;
            readers.add(reader);
            return reader;
        });
        List<Application> senders =
                Stream.generate(() -> new Application(50_000)).limit(201).toList();
        senders.forEach(sender -> crowded.client.tcp.connect(Network.SERVICE, sender));
        crowded.time.advance(ofMinutes(1));

        assertThat(senders.get(200).failure.reason()).isEqualTo(Reason.TOO_MANY);
        assertThat(senders.stream().mapToLong(sender -> sender.written).sum())
                .isLessThanOrEqualTo(2 * (200 * 8192 + 100_000));
        readers.get(199).resume();
        crowded.finish(readers.get(199));
        readers.forEach(Application::resume);
        crowded.finish(readers.toArray(Application[]::new));
        assertThat(readers).hasSize(200).allSatisfy(reader -> reader.assertReceived(50_000));
    }

    @Test
    void aSegmentFromLongAgoCannotSetTheTimestampToBeat() {
        TCPOptions.Timestamp future =
                new TCPOptions.Timestamp(last.options().timestamp().value() + (1 << 30), 0);
        Segment stale = new Segment(
                last.sourcePort(),
                80,
                next - 100_000,
                last.acknowledgment(),
                ACK,
                1000,
                new TCPOptions(-1, -1, false, future, List.of()),
                Message.allocate(1));
        net.server.receive(
                Packet.of(net.client.address, net.server.address, stale).bytes());

        assertStillWorks();
    }

    @Test
    void endsThatDisagreeDoNotArgueForEver() {
        net.wire = packet -> net.deliver(packet, ofSeconds(1));
        List<Packet> argument = net.record();
        forge(0, 0, ACK, 5);
        net.time.advance(Duration.ofHours(1));

        assertThat(argument).hasSizeBetween(2, 10);
    }

    @Test
    void aCookieOpensOneConnectionOnly() {
        List<Application> accepted = listenUnderFlood();
        Application asking = new Application(100);
        List<Packet> sent = net.record();
        net.client.tcp.connect(TCPAddress.parse("10.0.0.2:81"), asking);
        net.finish(asking);
        net.time.advance(ofSeconds(1));
        sent.stream().filter(packet -> packet.dataLength() > 0).toList().forEach(net::deliver);
        net.time.advance(ofSeconds(1));

        assertThat(accepted).singleElement().satisfies(only -> only.assertReceived(100));
    }

    @Test
    void aCookieHoldsWhenARepeatedSYNFindsRoom() {
        List<Application> accepted = listenUnderFlood();
        Application asking = new Application(5000);
        List<Packet> sent = net.record();
        net.client.tcp.connect(TCPAddress.parse("10.0.0.2:81"), asking);
        net.time.advance(ofMillis(15));
        Segment reset = new Segment(1, 81, 1, 0, RST, 0, TCPOptions.NONE, Message.allocate(0));
        net.server.receive(Packet.of(new IPv4Address(0x0a000100), net.server.address, reset)
                .bytes());
        net.server.receive(sent.get(0).bytes());
        assertThat(net.server.count("cookies-sent")).isEqualTo(1);
        net.finish(asking);

        asking.assertReceived(0);
        assertThat(accepted).singleElement().satisfies(only -> assertThat(only.read)
                .isEqualTo(5000));
    }

    /** Listens to port 81, with no room for another half-open connection. */
    private List<Application> listenUnderFlood() {
        List<Application> accepted = new ArrayList<>();
        net.server.tcp.listen(net.server.tcp.localEndpoint(81), stream -> {
            accepted.add(new Application(0));
            return accepted.get(accepted.size() - 1);
        });
        flood(512);
        return accepted;
    }

    private void flood(int syns) {
        net.lose(packet -> packet.bytes().getU8(18) != 0);
        for (int i = 0; i < syns; i++) {
            Segment syn = new Segment(1 + i, 81, i, 0, SYN, 1000, TCPOptions.NONE, Message.allocate(0));
            net.server.receive(Packet.of(new IPv4Address(0x0a000100 + i % 1000), net.server.address, syn)
                    .bytes());
        }
    }

    /** Sends the server a segment at some distance from the numbers that it expects. Its data is what the stream has there. */
    private void forge(int offset, int acknowledgmentOffset, int flags, int length) {
        Message data = Message.allocate(length);
        for (int i = 0; i < length; i++) {
            data.setU8(i, Application.byteAt(100L + offset + i));
        }
        Segment forged = new Segment(
                last.sourcePort(),
                80,
                next + offset,
                last.acknowledgment() + acknowledgmentOffset,
                flags,
                1000,
                TCPOptions.NONE,
                data);
        net.server.receive(
                Packet.of(net.client.address, net.server.address, forged).bytes());
    }

    private void assertStillWorks() {
        caller.endsOutput = true;
        caller.writeMore(10_000);
        called.stream.shutdownOutput();
        net.finish(caller, called);
        called.assertReceived(caller.written);
    }
}
