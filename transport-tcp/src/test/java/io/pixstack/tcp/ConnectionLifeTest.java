package io.pixstack.tcp;

import static io.pixstack.tcp.internal.wire.Segment.ACK;
import static io.pixstack.tcp.internal.wire.Segment.FIN;
import static io.pixstack.tcp.internal.wire.Segment.RST;
import static io.pixstack.tcp.internal.wire.Segment.SYN;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.HostStack;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.ip.IPHandler;
import io.pixstack.tcp.internal.wire.Segment;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionLifeTest {
    private final Network net = new Network();
    private final Application caller = Application.lingering(0);
    private final Application called = Application.lingering(0);

    @Test
    void aRequestThatIsWrittenEarlyTravelsWithTheHandshakesLastSegment() {
        List<Packet> packets = net.record();
        ByteStream stream = net.connect(new Application(0), new Application(10));
        stream.write(ByteBuffer.wrap(new byte[] {Application.byteAt(0)}));
        net.time.advance(ofSeconds(1));

        assertThat(packets)
                .extracting(packet -> packet.segment().flags() & ~Segment.PSH)
                .containsExactly(SYN, SYN | ACK, ACK | FIN, ACK | FIN, ACK);
        assertThat(net.client.states()).containsExactly("time-wait");
        assertThat(net.server.states()).isEmpty();
    }

    @Test
    void aPortThatNothingListensToRefuses() {
        net.client.tcp.connect(Network.SERVICE, caller);

        assertThat(net.finish(caller)).isEqualTo(ofMillis(20));
        assertThat(caller.failure.reason()).isEqualTo(Reason.REFUSED);
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.1:80, 3", "10.0.255.255:80, 0", "224.0.0.1:80, 0", "0.0.0.0:80, 0"})
    void anAddressThatLeadsNowhereIsUnreachable(String to, int seconds) {
        net.client.tcp.connect(TCPAddress.parse(to), caller);

        assertThat(caller.failure).isNull();
        assertThat(net.finish(caller)).isEqualTo(ofSeconds(seconds));
        assertThat(caller.failure.reason()).isEqualTo(Reason.UNREACHABLE);
        assertThat(caller.failure).hasMessageContaining(to);
    }

    @Test
    void reportsThatComeTogetherCountAsOneFailedSearch() {
        List<Packet> held = new ArrayList<>();
        net.wire = held::add;
        net.connect(caller, called);
        net.time.advance(ofSeconds(10));
        assertThat(held).hasSizeGreaterThan(3).allSatisfy(syn -> net.client.receive(syn.unreachable(1, 0)));
        net.wire = net::deliver;
        net.time.advance(ofSeconds(10));

        assertThat(net.client.states()).containsExactly("established");
    }

    @Test
    void aSilentPeerIsTriedForThreeMinutes() {
        net.lose(packet -> true);
        net.connect(caller, called);

        assertThat(net.finish(caller)).isEqualTo(ofMinutes(3));
        assertThat(caller.failure).hasMessage("10.0.0.2:80 did not answer");
    }

    @Test
    void bothEndsMayOpenAndCloseAtOnce() {
        Application one = new Application(5000);
        Application other = new Application(5000);
        TCPAddress here = TCPAddress.parse("10.0.0.1:81");
        net.client.tcp.connect(here, Network.SERVICE, one);
        net.server.tcp.connect(Network.SERVICE, here, other);

        assertThat(net.finish(one, other)).isLessThan(ofMillis(100));
        one.assertReceived(5000);
        other.assertReceived(5000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1:80", "10.0.0.1:80"})
    void aNodeReachesItsOwnPorts(String to) {
        Application sender = new Application(3_000_000);
        Application receiver = new Application(0);
        net.client.tcp.listen(net.client.tcp.localEndpoint(80), stream -> receiver);
        net.client.tcp.connect(TCPAddress.parse(to), sender);
        net.finish(sender, receiver);

        receiver.assertReceived(3_000_000);
    }

    @Test
    void theSameEndpointsCanBeUsedAgainWhileTheServerIsInTimeWait() {
        net.server.tcp.listen(Network.SERVICE, stream -> new Application(1_000_000));
        for (int round = 0; round < 3; round++) {
            Application each = Application.lingering(0);
            net.client.tcp.connect(TCPAddress.parse("10.0.0.1:81"), Network.SERVICE, each);
            assertThat(net.time.advanceUntil(() -> each.sawEnd, ofMillis(900))).isTrue();
            each.stream.close();
            net.finish(each);
            assertThat(net.server.states()).containsExactly("time-wait");
        }
    }

    @Test
    void aStalledReaderHoldsItsSenderForAsLongAsItLikesAndNoBufferGrows() {
        Application sender = new Application(1_000_000);
        Application reader = new Application(0);
        reader.reads = false;
        net.connect(sender, reader);
        net.time.advance(ofMinutes(1));
        long taken = sender.written;
        net.time.advance(Duration.ofDays(1));

        assertThat(sender.written).isEqualTo(taken).isLessThan(64 * 1024);
        // The news that the window has opened is lost, so only a probe can find that out.
        net.lose(packet -> true);
        reader.resume();
        net.time.advance(ofMillis(1));
        net.wire = net::deliver;
        assertThat(net.finish(sender, reader)).isLessThan(ofSeconds(62));
        reader.assertReceived(1_000_000);
    }

    @Test
    void aClosedStreamDoesNotWaitForEverForAStalledReader() {
        called.reads = false;
        net.connect(caller, called);
        net.time.advance(ofSeconds(1));
        caller.writeMore(25_000);
        net.time.advance(ofSeconds(1));
        caller.stream.close();
        net.finish(caller, called);

        assertThat(caller.failure.reason()).isEqualTo(Reason.TIMED_OUT);
        assertThat(called.failure.reason()).isEqualTo(Reason.RESET);
    }

    @Test
    void aClosedStreamDoesNotWaitForEverForThePeersEnd() {
        net.connect(caller, called);
        net.time.advance(ofSeconds(1));
        caller.stream.close();
        net.time.advance(ofMinutes(16));

        assertThat(caller.closed).isTrue();
        assertThat(net.client.states()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"reset", "stop", "wait"})
    void aStreamThatWasClosedAndDeliveredLeavesItsSlowReaderAlone(String then) {
        called.reads = false;
        net.connect(caller, called);
        net.time.advance(ofSeconds(1));
        caller.writeMore(100);
        caller.stream.close();
        net.finish(caller);
        switch (then) {
            case "reset" -> caller.stream.reset();
            case "stop" -> net.client.tcp.close();
            default -> net.time.advance(ofMinutes(16));
        }
        net.time.advance(ofSeconds(1));
        called.resume();

        assertThat(called.failure).isNull();
        assertThat(called.sawEnd).isTrue();
    }

    @Test
    void aResetThatCrossesTheFINIsNoCleanEnd() {
        called.reads = false;
        called.endsOutput = true;
        net.connect(caller, called);
        net.time.advance(ofSeconds(1));
        caller.writeMore(100);
        net.time.advance(ofSeconds(1));
        called.stream.close();
        caller.stream.shutdownOutput();
        net.finish(caller);

        assertThat(caller.failure.reason()).isEqualTo(Reason.RESET);
    }

    @Test
    void nothingFollowsAResetByAnObserver() {
        ByteStream stream = net.connect(caller, called);
        net.time.advance(ofSeconds(1));
        stream.xControl(StreamControls.WATCH_SENT.with(data -> stream.reset()));
        List<Packet> packets = net.record();
        caller.writeMore(5000);
        net.time.advance(ofMinutes(1));

        assertThat(packets).filteredOn(net::isFromClient).isNotEmpty().allMatch(packet -> packet.segment()
                .has(RST));
    }

    @ParameterizedTest
    @ValueSource(ints = {1500, 4000, 9000})
    void aSmallWindowOpensAsSoonAsItIsRead(int mtu) {
        Network tight =
                new Network(1, Options.NONE.with(TCPProtocol.SHARED_BUFFER, 0), link -> link.answer(Controls.MTU, mtu));
        Application reader = new Application(0);
        tight.connect(new Application(400_000), reader);
        for (int millis = 0; millis < 2000; millis++) {
            reader.reads = false;
            tight.time.advance(ofMillis(1));
            reader.resume();
        }

        reader.assertReceived(400_000);
    }

    @Test
    void finishedUploadsGiveTheirRoomBack() {
        Network small = new Network(Options.NONE.with(TCPProtocol.SHARED_BUFFER, 800_000));
        small.server.tcp.listen(Network.SERVICE, stream -> Application.lingering(0));
        List<Duration> times = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            Application sender = new Application(500_000);
            Duration start = small.time.elapsed();
            ByteStream stream = small.client.tcp.connect(Network.SERVICE, sender);
            small.time.advanceUntil(() -> sender.written == 500_000 && stream.unacknowledged() == 0, ofMinutes(1));
            times.add(small.time.elapsed().minus(start));
        }

        assertThat(times).containsOnly(times.get(0));
    }

    @Test
    void keepAliveKeepsALivePeerAndFindsADeadOne() {
        net.connect(caller, called).xControl(StreamControls.SET_KEEP_ALIVE.with(true));
        net.time.advance(ofSeconds(1));
        List<Packet> packets = net.record();
        net.time.advance(Duration.ofHours(10));
        assertThat(packets).hasSize(10);
        net.lose(packet -> true);

        assertThat(net.finish(caller)).isBetween(ofMinutes(134), ofMinutes(135));
        assertThat(caller.failure.reason()).isEqualTo(Reason.TIMED_OUT);
        assertThat(called.hasEnded()).as("the end without keep-alive").isFalse();
    }

    @Test
    void anIdleConnectionOutlivesTheWrapOfItsTimestamps() {
        net.connect(caller, called);
        net.time.advance(Duration.ofDays(30));
        caller.writeMore(100);
        net.time.advance(ofSeconds(1));

        assertThat(called.read).isEqualTo(100);
        assertThat(caller.stream.unacknowledged()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"false, 2", "true, 10"})
    void shortWritesAreGatheredUnlessToldOtherwise(boolean noDelay, int segments) {
        net.connect(caller, called).xControl(StreamControls.SET_NO_DELAY.with(noDelay));
        net.time.advance(ofSeconds(1));
        List<Packet> packets = net.record();
        for (int i = 0; i < 10; i++) {
            caller.writeMore(1);
            net.time.advance(ofMillis(1));
        }
        net.time.advance(ofSeconds(1));

        assertThat(packets).filteredOn(net::isFromClient).hasSize(segments);
        assertThat(called.read).isEqualTo(10);
    }

    @Test
    void aHandlerThatThrowsResetsItsStream() {
        called.pieces = () -> -1;
        Application sender = new Application(10);
        net.connect(sender, called);

        assertThatThrownBy(() -> net.time.advance(ofSeconds(1))).isInstanceOf(IllegalArgumentException.class);
        net.finish(sender);
        assertThat(sender.failure.reason()).isEqualTo(Reason.RESET);
    }

    @Test
    void leavesOtherPortsToAHostThatSharesTheAddress() {
        List<Integer> hostsPorts = new ArrayList<>();
        net.server.ip.xControl(HostStack.ATTACH.with(new HostStack() {
            @Override
            public IPv4Address address() {
                return net.server.address;
            }

            @Override
            public void receive(Message packet) {
                hostsPorts.add(new Packet(packet).segment().destinationPort());
            }
        }));
        net.connect(caller, called);
        Application toHost = new Application(0);
        net.client.tcp.connect(TCPAddress.parse("10.0.0.2:22"), toHost);
        net.time.advance(ofMillis(500));

        assertThat(called.stream).isNotNull();
        assertThat(hostsPorts).containsExactly(22);
        assertThat(toHost.failure).isNull();
        assertThat(((TCPAddress) net.server
                                .tcp
                                .connect(TCPAddress.parse("10.0.0.1:1"), caller)
                                .local())
                        .port())
                .isGreaterThan(60_999);
    }

    @Test
    void leavesOtherPortsToAProgramsOwnHandler() {
        List<Integer> ports = new ArrayList<>();
        IPHandler own = (envelope, payload) -> ports.add(Segment.destinationPort(payload));
        net.server.ip.addHandler(Segment.PROTOCOL, own);
        net.connect(caller, called);
        Application toProgram = new Application(0);
        net.client.tcp.connect(TCPAddress.parse("10.0.0.2:22"), toProgram);
        net.time.advance(ofMillis(500));

        assertThat(called.stream).isNotNull();
        assertThat(ports).containsExactly(22);
        assertThat(toProgram.failure).isNull();
    }

    @Test
    void refusesToListenWhereItCannot() {
        net.server.tcp.listen(Network.SERVICE, stream -> called);

        assertThatThrownBy(() -> net.server.tcp.listen(net.server.tcp.localEndpoint(80), stream -> called))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("80 is in use");
        assertThatThrownBy(() -> net.server.tcp.listen(TCPAddress.parse("10.0.0.9:81"), stream -> called))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not an address of this node");
    }
}
