package io.pixstack.tncserver;

import static io.pixstack.tncserver.Program.bytes;
import static io.pixstack.tncserver.Program.random;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.tncserver.Air.Station;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AGWBadClientTest {
    private static final String A = "N0AAA";
    private static final String B = "N0BBB";
    private static final byte[] BEACON = Program.frame(0, 'M', 0xf0, A, "CQ", bytes("hello"));

    private final Air air = new Air();
    private final Station near = air.station("N0NOD-1");
    private final Station far = air.station("N0NOD-2");
    private final Program a = near.agw(A);
    private final Program b = far.agw(B);

    @BeforeEach
    void connect() {
        air.link(near, far);
        a.call(A, B);
        air.run(20);
        air.transmitted.clear();
    }

    @Test
    void anotherClientCannotUseTheCallsignOrTheLink() {
        Program other = near.agw();

        assertThat(other.ask(0, 'X', "n0aaa-0", "").data()).containsExactly(0);
        other.send(0, 'x', A, "");
        other.send(0, 'C', A, "N0CCC");
        other.send(0, 'D', 0xf0, A, B, bytes("forged"));
        other.send(0, 'd', A, B);
        other.send(0, 'Y', A, B);
        other.send(0, 'K', 0, "", "", HexFormat.of().parseHex("009c6084848440e09c60828282406153"));
        air.run(10);
        assertThat(air.transmitted).isEmpty();
        b.write(B, A, bytes("private"), 256);
        air.run(10);

        assertThat(near.count("agw.not-owner")).isEqualTo(7);
        assertThat(other.kinds()).isEqualTo("XddY");
        assertThat(a.kinds()).isEqualTo("XCD");
        assertThat(b.kinds()).isEqualTo("XC");
    }

    @Test
    void junkDropsIt() {
        a.socket.arrive(new byte[36]);

        assertDropped("junk", 10);
    }

    @ParameterizedTest
    @ValueSource(ints = {AGWDeframer.LONGEST_DATA + 1, Integer.MAX_VALUE, -1})
    void aHugeLengthDropsIt(int length) {
        a.socket.arrive(
                Message.of(BEACON).setInt(28, Integer.reverseBytes(length)).toBytes());

        assertDropped("junk", 10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"GET", "POST", "PUT", "PATCH", "OPTIONS", "ABCDM"})
    void aBrowsersRequestTransmitsNothing(String method) {
        FakeSocket browser = near.connect(8000);
        browser.arrive(bytes(method + " / HTTP/1.1\r\nHost: 127.0.0.1:8000\r\n\r\n"));
        browser.arrive(BEACON);
        air.run(10);

        assertThat(browser.wasReset).isTrue();
        assertThat(air.transmitted).isEmpty();
    }

    @Test
    void aFrameThatTricklesForTooLongDropsItButSilenceDoesNot() {
        air.run(3600);
        for (int i = 0; i < 29; i++) {
            a.socket.arrive(Arrays.copyOfRange(BEACON, i, i + 1));
            air.run(1);
        }
        assertThat(a.socket.wasReset).isFalse();

        assertDropped("stalled", 10);
    }

    @Test
    void notReadingDropsItAndItsFloodOfRequestsWaitsInTheSocket() {
        a.socket.setRoom(0);
        a.socket.arrive(bytes(
                Program.text(Program.frame(0, 'G', 0, "", "", new byte[0])).repeat(10_000)));
        air.run(100);
        assertThat(a.socket.unread()).isGreaterThan(350_000);

        assertDropped("stalled", 30);
    }

    @Test
    void aBrokenSocketEndsItsLinks() {
        a.socket.breakDown();

        assertDropped("vanished", 10);
    }

    @Test
    void aClientThatIsKilledBehindItsBacklogIsNoticed() {
        a.write(A, B, random(600_000), 256);
        air.run(5);
        a.socket.kill();

        assertDropped("vanished", 30);
    }

    @Test
    void aClientThatIsKilledBehindItsBeaconsFreesItsCallsignWhileTheyGoOut() {
        for (int i = 0; i < 500; i++) {
            a.send(0, 'M', 0xf0, A, "CQ", random(200));
        }
        a.socket.kill();
        air.run(15);

        assertThat(near.agw().ask(0, 'X', A, "").data()).containsExactly(1);
    }

    @Test
    void aFrameThatNoTNCTakesIsNotKept() {
        a.send(0, 'M', 0xf0, A, "CQ", random(60_000));
        air.run(5);

        assertThat(near.count("agw.malformed")).isEqualTo(1);
    }

    @Test
    void aClientThatLeavesHasItsLastWordsDeliveredButNotALongBacklog() {
        Program other = near.agw("N0CCC");
        Program peer = far.agw("N0DDD");
        other.call("N0CCC", "N0DDD");

        a.write(A, B, bytes("bye\r"), 256);
        a.socket.kill();
        other.write("N0CCC", "N0DDD", random(100_000), 256);
        other.socket.kill();

        b.next('d', 30);
        peer.next('d', 30);
        assertThat(b.data()).isEqualTo(bytes("bye\r"));
        assertThat(near.rows(AGWServer.CLIENTS)).isEmpty();
    }

    @Test
    void aClientThatAsksToDisconnectNeedNotStay() {
        a.write(A, B, random(100_000), 256);
        a.send(0, 'd', A, B);
        a.socket.kill();
        b.write(B, A, random(50_000), 256);

        b.next('d', 1200);
        assertThat(b.data()).isEqualTo(random(100_000));
    }

    @Test
    void aLinkThatItLeftBehindIsGivenUpIfThePeerTakesNothing() {
        a.write(A, B, random(200_000), 256);
        a.send(0, 'd', A, B);
        a.socket.kill();
        for (int i = 0; i < 15; i++) {
            b.socket.setRoom(1);
            air.run(60);
        }
        b.socket.setRoom(Long.MAX_VALUE);

        b.next('d', 10);
        assertThat(near.count("agw.no-link")).isPositive();
    }

    @Test
    void aClientThatEndsItsOutputStillGetsItsAnswers() {
        Program brief = near.agw();
        "RGg".chars().forEach(kind -> brief.send((char) kind));
        brief.socket.endInput();
        air.run(1);

        assertThat(brief.kinds()).isEqualTo("RGg");
        assertThat(brief.socket.wasClosed).isTrue();
    }

    @Test
    void monitoringThatDoesNotFitIsDroppedAndHarmsNoLink() {
        Program watcher = far.agw();
        watcher.send('m');
        watcher.send('k');
        watcher.socket.setRoom(0);
        a.write(A, B, random(40_000), 256);

        b.awaitData(40_000, 115);
        assertThat(far.count("agw.slow-client")).isPositive();
    }

    @Test
    void clientsCallsignsAndLinksAreBounded() {
        for (int i = 0; i < 20; i++) {
            a.send(0, 'X', "N" + i, "");
        }
        air.run(1);
        assertThat(near.count("agw.too-many")).isEqualTo(21 - Registrations.MOST_FOR_A_CLIENT);
        for (int i = 0; i < 100; i++) {
            a.send(0, 'C', A, "K" + i);
        }
        air.time.advance(Duration.ofMillis(1));
        assertThat(near.rows(AGWServer.CLIENTS).get(0)).element(2).isEqualTo(AGWLinks.MOST);

        for (int i = 1; i < 32; i++) {
            assertThat(near.connect(8000).wasReset).isFalse();
        }
        assertThat(near.connect(8000).wasReset).isTrue();
        assertThat(near.count("agw.clients-too-many")).isEqualTo(1);
    }

    private void assertDropped(String why, int seconds) {
        b.next('d', seconds);
        assertThat(a.socket.wasReset).isTrue();
        assertThat(near.count("agw.clients-" + why)).isEqualTo(1);
        assertThat(near.rows(AGWServer.CLIENTS)).isEmpty();
        air.run(10);
        near.agw(A).call(A, B);
    }
}
