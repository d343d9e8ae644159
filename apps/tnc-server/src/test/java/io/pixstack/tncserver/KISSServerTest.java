package io.pixstack.tncserver;

import static io.pixstack.tncserver.Program.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.tncserver.Air.Station;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KISSServerTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String HEADER = "82a0a4a64040e09c60828282406103f0";
    private static final String ON_AIR = HEADER + "68c069";
    private static final String ESCAPED = HEADER + "68dbdc69";
    private static final String FRAME = "c000" + ESCAPED + "c0";

    private final Air air = new Air();
    private final Station near = air.station("N0NOD-1");
    private final Station far = air.station("N0NOD-2");
    private final FakeSocket client = near.connect(8101);
    private final List<String> received = record(client);

    @BeforeEach
    void link() {
        air.link(near, far);
    }

    @Test
    void aFrameReachesEveryClientOfTheStationsThatHearIt() {
        List<String> first = record(far.connect(8101));
        List<String> second = record(far.connect(8101));

        send(FRAME);

        assertThat(first).containsExactly(FRAME).isEqualTo(second);
        assertThat(received).isEmpty();
        assertThat(near.rows(KISSServer.CLIENTS)).containsExactly(List.of("program", "radio", 1L, 0L, 0));
    }

    @Test
    void commandsAreCountedAndGoNoFurther() {
        send("c001ffc0c00200c0c003ffc0c004ffc0c00501c0c006544e433ac0c0ffc0" + FRAME);

        assertThat(near.count("kiss-server.command")).isEqualTo(7);
        assertThat(transmitted()).containsExactly(ON_AIR);
        assertThat(received).isEmpty();
    }

    @Test
    void linuxsFirstTwoFramesLoseTheirChecksums() {
        send("c080" + ESCAPED + "8698c0" + "c020" + ESCAPED + "9a0cc0" + FRAME);
        send("c080" + ESCAPED + "0000c0" + "c020" + ESCAPED + "0000c0" + "c010" + ESCAPED + "c0");

        assertThat(transmitted()).containsExactly(ON_AIR, ON_AIR, ON_AIR);
        assertThat(near.count("kiss-server.other-port")).isEqualTo(3);
    }

    @Test
    void anAckModeTagComesBackOnceItsFrameHasGone() {
        client.arrive(HEX.parseHex("c00c01dbdc" + ESCAPED + "c0"));
        air.await(5, () -> !received.isEmpty());
        air.run(5);

        assertThat(transmitted()).containsExactly(ON_AIR);
        assertThat(received).containsExactly("c00c01dbdcc0");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFloodWaitsInTheSocketAndAllGoesEvenIfTheClientLeaves(boolean breaks) {
        List<String> frames = IntStream.range(0, 300)
                .mapToObj(i -> HEADER + HEX.formatHex(bytes("%200d".formatted(i))))
                .toList();
        frames.forEach(frame -> client.arrive(HEX.parseHex("c000" + frame + "c0")));
        air.run(1);
        assertThat(client.unread()).isGreaterThan(40_000);
        if (breaks) {
            client.breakDown();
        } else {
            client.endInput();
        }
        air.run(600);

        assertThat(transmitted()).isEqualTo(frames);
        assertThat(near.rows(KISSServer.CLIENTS)).isEmpty();
    }

    @Test
    void commandsForARealTNCOrNoOpeningFENDMayComeFirst() {
        client.arrive(bytes("\033@k\rKISS ON\rRESTART\r"));
        air.run(600);
        send(FRAME);
        near.connect(8101).arrive(HEX.parseHex(FRAME.substring(2)));
        air.run(5);

        assertThat(transmitted()).containsExactly(ON_AIR, ON_AIR);
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST / HTTP/1.1\r\n\r\n", "\026\003\001\002", "\000\003\000\010"})
    void aBrowsersRequestTransmitsNothing(String opening) {
        client.arrive(bytes(opening));
        send(FRAME);

        assertDropped("junk");
    }

    @Test
    void gensiosWronglyEscapedSettingsArePassedOver() {
        send("dbdc011edbdc" + "dbdc023fdbdc" + FRAME);

        assertThat(transmitted()).hasSize(1);
    }

    @Test
    void aRequestWithALongAddressTransmitsNothingEither() {
        client.arrive(bytes("POST /" + "a".repeat(10_000)));
        send(FRAME);

        assertDropped("junk");
    }

    @ParameterizedTest
    @ValueSource(strings = {"55", "db00", "c00055"})
    void anEndlessFrameABadEscapeOrARunOfNonsenseDropsIt(String repeated) {
        send("c000" + repeated.repeat(3000) + FRAME);

        assertDropped("junk");
    }

    @Test
    void anOddMalformedFrameDoesNot() {
        send(("c000c0c00c01c0" + FRAME).repeat(10));

        assertThat(transmitted()).hasSize(10);
        assertThat(near.count("kiss-server.malformed")).isEqualTo(20);
    }

    @Test
    void halfAFrameDropsIt() {
        send("c000" + HEADER);
        air.run(30);

        assertDropped("stalled");
        assertThat(near.count("kiss-server.truncated")).isEqualTo(1);
    }

    @Test
    void aClientThatDoesNotReadLosesFramesAndThenItsPlace() {
        FakeSocket deaf = far.connect(8101);
        deaf.setRoom(0);
        List<String> other = record(far.connect(8101));

        send(("c000" + HEADER + "dbdc".repeat(250) + "c0").repeat(200));
        for (int minute = 0; minute < 10; minute++) {
            deaf.setRoom(1);
            air.run(60);
        }
        assertThat(deaf.wasReset).isFalse();
        air.run(61);

        assertThat(far.count("kiss-server.slow-client")).isPositive();
        assertThat(deaf.wasReset).isTrue();
        assertThat(other).hasSize(200);
    }

    @Test
    void floodingAndReconnectingQueuesNoMoreThanStaying() {
        for (int i = 0; i < 100; i++) {
            FakeSocket brief = near.connect(8101);
            brief.arrive(HEX.parseHex(FRAME.repeat(20)));
            brief.endInput();
            air.time.advance(Duration.ofMillis(1));
        }
        air.run(900);

        assertThat(air.transmitted).hasSize(31 * 20);
        assertThat(near.count("kiss-server.clients-too-many")).isEqualTo(69);
        assertThat(near.connect(8101).wasReset).isFalse();
    }

    private void send(String hex) {
        client.arrive(HEX.parseHex(hex));
        air.run(10);
    }

    private List<String> transmitted() {
        return air.transmitted.stream()
                .map(frame -> HEX.formatHex(frame.toBytes()))
                .toList();
    }

    private void assertDropped(String why) {
        assertThat(client.wasReset).isTrue();
        assertThat(near.count("kiss-server.clients-" + why)).isEqualTo(1);
        assertThat(air.transmitted).isEmpty();
    }

    private static List<String> record(FakeSocket socket) {
        List<String> writes = new ArrayList<>();
        socket.onWrite = bytes -> writes.add(HEX.formatHex(bytes));
        return writes;
    }
}
