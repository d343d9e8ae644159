package io.pixstack.tncserver;

import static io.pixstack.tncserver.Program.bytes;
import static io.pixstack.tncserver.Program.path;
import static io.pixstack.tncserver.Program.random;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.ax25.FrameKind;
import io.pixstack.tncserver.Air.Station;
import io.pixstack.tncserver.Program.Frame;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AGWLinksTest {
    private static final String A = "N0AAA";
    private static final String B = "N0BBB";

    private final Air air = new Air();
    private final Station near = air.station("N0NOD-1");
    private final Station far = air.station("N0NOD-2");
    private final Program a = near.agw(A);
    private final Program b = far.agw(B);

    @Test
    void aSessionHasTheExactTexts() {
        connect();
        a.send(0, 'D', 0, A, B, bytes("one\r"));
        a.send(0, 'D', 0xf0, A, B, bytes("two\r"));
        a.send(0, 'd', A, B);
        air.run(30);

        assertThat(a.all)
                .map(Frame::text)
                .containsExactly(
                        "\1", "*** CONNECTED With Station N0BBB\r\0", "*** DISCONNECTED From Station N0BBB\r\0");
        assertThat(b.all)
                .map(Frame::text)
                .containsExactly(
                        "\1",
                        "*** CONNECTED To Station N0AAA\r\0",
                        "one\r",
                        "two\r",
                        "*** DISCONNECTED From Station N0AAA\r\0");
        assertThat(b.all.subList(1, 5))
                .allMatch(frame -> frame.from().equals(A) && frame.to().equals(B));
        assertThat(b.frames('D')).allMatch(frame -> frame.pid() == 0xf0);
    }

    @Test
    void linesThatAMeshPackedTogetherArriveOneInEachFrame() {
        Station one = air.station("N0MSH-1", 9600, ", dsr: true");
        Station other = air.station("N0MSH-2", 9600, ", dsr: true");
        air.link(one, other);
        Program caller = one.agw(A);
        Program called = other.agw(B);
        caller.call(A, B);

        caller.send(0, 'D', 0xf0, A, B, bytes("help\r"));
        caller.send(0, 'D', 0xf0, A, B, bytes("bye\r"));

        called.awaitData(9, 60);
        assertThat(called.frames('D')).map(Frame::text).containsExactly("help\r", "bye\r");
    }

    @Test
    void aCallThatNobodyAnswersIsARetryOut() {
        a.send(0, 'C', A, B);

        assertThat(a.next('d', 600).text()).isEqualTo("*** DISCONNECTED RETRYOUT With N0BBB\r\0");
    }

    @Test
    void aCallGoesThroughADigipeater() {
        Station digipeater = air.station("N0DIG", 9600, ", digipeat: true");
        air.link(near, digipeater);
        air.link(digipeater, far);

        a.send(0, 'v', 0, A, B, bytes(path("N0DIG") + "\0"));
        a.send(0, 'D', 0xf0, A, B, bytes("written before the answer"));

        b.awaitData(25, 60);
    }

    @Test
    void otherPIDsKeepTheirPackets() {
        air.link(near, far);
        a.send(0, 'c', 0xcf, A, B, new byte[0]);
        a.send(0, 'D', 0, A, B, bytes("ab"));
        a.send(0, 'D', 0xcf, A, B, bytes("cd"));
        a.send(0, 'D', 0xf0, A, B, bytes("ef"));
        b.awaitData(6, 60);

        assertThat(b.frames('D')).map(Frame::pid).containsExactly(0xcf, 0xcf, 0xf0);
    }

    @Test
    void dataThatNoPacketCanHoldEndsTheLink() {
        connect();
        a.send(0, 'D', 0x08, A, B, bytes("a segment"));

        a.next('d', 1);
        b.next('d', 10);
        assertThat(near.count("agw.malformed")).isEqualTo(1);
    }

    @Test
    void aLongWriteIsCountedInEitherOrderWhileItDrains() {
        connect();
        byte[] file = random(100_000);
        a.write(A, B, file, 200);

        assertThat(a.ask(0, 'Y', A, B).number()).isBetween(390, 400);
        Frame reversed = a.ask(0, 'Y', B, A);
        assertThat(reversed.from()).isEqualTo(B);
        assertThat(reversed.number()).isBetween(390, 400);
        b.awaitData(file.length, 600);
        air.run(10);
        assertThat(b.data()).isEqualTo(file);
        assertThat(a.ask(0, 'Y', A, B).number()).isZero();
        assertThat(a.ask(0, 'Y', A, "N0CCC").number()).isZero();
    }

    @Test
    void aWriteBeyondTheBacklogWaitsInTheSocketAndAllPrecedesTheDisconnection() {
        connect();
        byte[] file = random(500_000);
        file[59_999] = '\r';
        a.write(A, B, file, 60_000);
        a.send(0, 'd', A, B);
        air.run(1);

        assertThat(a.socket.unread()).isGreaterThan(100_000);
        b.next('d', 3000);
        assertThat(b.data()).isEqualTo(file);
        assertThat(a.next('d', 10).text()).contains("From Station");
    }

    @Test
    void aSlowReaderHoldsThePeerBackAndItsAnswersPassItsData() {
        connect();
        b.socket.setRoom(0);
        byte[] file = random(100_000);
        a.write(A, B, file, 256);
        for (int i = 0; i < 5; i++) {
            air.run(100);
            b.socket.setRoom(1);
        }
        assertThat(air.frames(FrameKind.RNR)).isNotEmpty();

        b.send(0, 'Y', B, A);
        b.socket.setRoom(Long.MAX_VALUE);
        b.next('Y', 1);
        assertThat(b.frames('D')).hasSizeLessThan(3);
        b.awaitData(file.length, 900);
        assertThat(b.data()).isEqualTo(file);
    }

    @Test
    void whatArrivedBeforeAFailurePrecedesItAndYNeverSaysThatAllWasDelivered() {
        connect();
        b.socket.setRoom(0);
        a.write(A, B, random(2000), 256);
        air.run(20);
        b.write(B, A, bytes("lost"), 256);
        a.write(A, B, random(100_000), 256);
        a.send(0, 'd', A, B);
        a.send(0, 'd', A, B);
        air.run(20);
        b.send(0, 'Y', B, A);
        b.send(0, 'Y', B, A);
        b.socket.setRoom(Long.MAX_VALUE);

        b.next('d', 10);
        assertThat(b.data()).startsWith(random(2000));
        assertThat(b.frames('Y')).map(Frame::number).containsExactly(1, 1);
    }

    @Test
    void aSecondCallFromOneStationIsToldAfterTheEndOfTheFirst() {
        connect();
        b.socket.setRoom(0);
        a.write(A, B, bytes("a\rb\rc\r"), 2);
        a.send(0, 'd', A, B);
        a.next('d', 30);
        a.call(A, B);
        a.write(A, B, bytes("d\r"), 2);
        air.run(10);
        b.socket.setRoom(Long.MAX_VALUE);
        air.run(1);

        assertThat(b.kinds()).isEqualTo("XCDDDdCD");
    }

    @Test
    void aRepeatedCallLeavesTheLinkAloneAndAnUnknownLinkIsDisconnected() {
        connect();
        a.send(0, 'C', A, B);
        air.run(10);

        assertThat(a.ask(0, 'd', A, "N0CCC").from()).isEqualTo("N0CCC");
        assertThat(a.kinds()).isEqualTo("XCd");
        assertThat(near.count("agw.link-exists")).isEqualTo(1);
    }

    @Test
    void unregisteringKeepsTheLinksAndFreesTheCallsign() {
        connect();
        b.send(0, 'x', B, "");
        Program heir = far.agw(B);
        a.write(A, B, bytes("still yours"), 256);
        air.run(10);

        assertThat(b.data()).isEqualTo(bytes("still yours"));
        assertThat(heir.kinds()).isEqualTo("X");
    }

    @Property(tries = 30)
    void anyPiecesAtAnyPaceArriveOnceAndInOrder(@ForAll long seed) {
        Random random = new Random(seed);
        Air lossy = new Air(seed);
        String mesh = random.nextBoolean() ? ", dsr: true" : "";
        Station one = lossy.station("N0NOD-1", 9600, mesh);
        Station other = lossy.station("N0NOD-2", 9600, mesh);
        lossy.link(one.port("radio"), other.port("radio"), random.nextDouble(0.05));
        List<Program> ends = List.of(one.agw(A), other.agw(B));
        ends.get(0).call(A, B);
        ends.get(1).next('C', 60);
        ends.get(1).send('m');
        byte[] file = random(30_000);
        int[] sent = new int[2];

        while (sent[0] + sent[1] < 2 * file.length) {
            int end = random.nextInt(2);
            int next = Math.min(file.length, sent[end] + random.nextInt(1, 5000));
            byte[] part = Arrays.copyOfRange(file, sent[end], next);
            ends.get(end).write(end == 0 ? A : B, end == 0 ? B : A, part, random.nextInt(1, 5000));
            sent[end] = next;
            ends.forEach(each -> each.socket.setRoom(random.nextInt(1, 3000)));
            lossy.time.advance(Duration.ofMillis(random.nextInt(10_000)));
        }
        ends.forEach(each -> each.socket.setRoom(Long.MAX_VALUE));

        for (Program end : ends) {
            end.awaitData(file.length, 3600);
            assertThat(end.data()).isEqualTo(file);
            assertThat(end.frames('D')).allMatch(frame -> frame.data().length <= 256);
        }
    }

    private void connect() {
        air.link(near, far);
        a.call(A, B);
        b.next('C', 10);
    }
}
