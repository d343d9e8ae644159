package io.pixstack.tncserver;

import static io.pixstack.tncserver.Program.bytes;
import static io.pixstack.tncserver.Program.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.tncserver.Air.Station;
import io.pixstack.tncserver.Program.Frame;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Everything but links, with the opening sequences of real clients. */
class AGWRequestsTest {
    /** To N0BBB from N0AAA, as a command and as a response. */
    private static final String COMMAND = "9c6084848440e09c608282824061";

    private static final String RESPONSE = "9c6084848440609c6082828240e1";

    private final Air air = new Air();
    private final Station two = air.node(
            "two",
            "{interfaces: {vhf: %s, uhf: %s}, protocols: [{agw: {interfaces: [uhf, vhf]}}]}"
                    .formatted(Air.radio("N0NOD-1", 1200, ""), Air.radio("N0NOD-2", 9600, "")));
    private final Station far = air.station("N0FAR", 1200, "");
    private final Program near = two.agw();
    private final Program distant = far.agw();

    @BeforeEach
    void joinTheSecondPortToTheFarStation() {
        air.link(two.port("vhf"), far.port("radio"), 0);
    }

    @Test
    void paraconOpensAndIsCalledOnAPortWhereItDidNotRegister() {
        assertThat(near.ask(0, 'R', "", "").data()).asHexString().isEqualTo("D50700007F000000");
        assertThat(near.ask(0, 'G', "", "").text()).isEqualTo("2;Port1 uhf 9600 bit/s;Port2 vhf 1200 bit/s;\0");
        assertThat(near.ask(0, 'g', "", "").data()).hasSize(12).startsWith(3);
        Frame second = near.ask(1, 'g', "", "");
        assertThat(second.port()).isEqualTo(1);
        assertThat(second.data()).hasSize(12).startsWith(0);
        assertThat(near.ask(0, 'X', "N0AAA", "").from()).isEqualTo("N0AAA");
        near.send('m');

        distant.call("N0BBB", "N0AAA");

        assertThat(near.next('C', 1).port()).isEqualTo(1);
        assertThat(near.next('S', 1).text()).startsWith(" 2:Fm N0BBB To N0AAA <SABM P=1 >[");
        assertThat(near.next('T', 1).text()).startsWith(" 2:Fm N0AAA To N0BBB <UA F=1 >[");
        assertThat(two.rows(AGWServer.CLIENTS).get(0)).startsWith("program", "N0AAA", 1, "text", 6L);
    }

    @Test
    void xastirLogsInWithoutWaitingAndIsSentRawFrames() {
        near.send(0, 'P', 0, "", "", new byte[510]);
        "RGk".chars().forEach(kind -> near.send((char) kind));
        near.send(1, 'V', 0, "N0AAA", "APX218", bytes(path("WIDE2-2") + "!here"));
        air.run(5);
        distant.send(0, 'M', 0xf0, "N0BBB", "APRS", bytes(">there"));

        Frame raw = near.next('K', 5);
        assertThat(near.kinds()).isEqualTo("RGK");
        assertThat(raw.port()).isEqualTo(1);
        assertThat(raw.data())
                .isEqualTo(air.transmitted.get(1).copy().push(1).setU8(0, 0x10).toBytes());
        assertThat(air.transmitted.get(0).toBytes())
                .asHexString()
                .isEqualToIgnoringCase("82a0b0646270e09c608282824060ae92888a64406503f02168657265");
    }

    @Test
    void qtTermsSettingsLeaveMonitoringOnWhereABareRequestTogglesIt() {
        near.send(0, 'm', 0, "", "", new byte[12]);
        near.send(0, 'm', 0, "", "", new byte[12]);
        distant.send(0, 'V', 0xcf, "N0BBB", "NODES", bytes(path("A", "B-1") + "a\0b"));
        assertThat(near.next('U', 5).text())
                .matches(" 2:Fm N0BBB To NODES Via A,B-1 <UI pid=CF Len=3 P=0 >\\[00:00:0\\d]\ra\0b\r\0");

        near.send('m');
        distant.send(0, 'M', 0, "N0BBB", "CQ", bytes("again"));
        air.run(5);
        assertThat(near.kinds()).isEqualTo("U");
    }

    @ParameterizedTest
    @CsvSource({
        COMMAND + "26f06869, I, '<I S3 R1 pid=F0 Len=2 P=0 >', hi",
        RESPONSE + "b1, S, '<RR R5 F=1 >', ",
        COMMAND + "25, S, '<RNR R1 P=0 >', ",
        RESPONSE + "49, S, '<REJ R2 F=0 >', ",
        COMMAND + "7f, S, '<SABME P=1 >', ",
        COMMAND + "53, S, '<DISC P=1 >', ",
        RESPONSE + "1f, S, '<DM F=1 >', ",
        COMMAND + "f36869, S, '<TEST P=1 Len=2 >', hi",
        "9c6084848440e09c608282824060824040404040e0844040404040e08640404040406103f0, U, 'Via A,B*,C <UI pid=F0 Len=0 P=0 >', "
    })
    void aRawFrameIsSentAsItIsAndMonitoredInTheUsualWords(String hex, char kind, String words, String payload) {
        near.send('m');
        distant.send(0, 'K', 0, "", "", HexFormat.of().parseHex("00" + hex));

        Frame frame = near.next(kind, 5);
        assertThat(air.transmitted.get(0).toBytes()).asHexString().isEqualToIgnoringCase(hex);
        assertThat(List.of(frame.from(), frame.to())).containsExactly("N0AAA", "N0BBB");
        assertThat(frame.text())
                .startsWith(" 2:Fm N0AAA To N0BBB " + words + "[00:00:0")
                .endsWith("]\r" + (payload == null ? "" : payload + "\r") + "\0");
    }

    @Test
    void theHeardListHasTwentyFramesOfWhichTheFirstAreFilled() {
        distant.send(0, 'M', 0, "N0BBB-7", "CQ", bytes("hello"));
        air.run(60);
        near.send(1, 'H', "", "");
        air.run(1);

        List<Frame> heard = near.frames('H');
        assertThat(heard).hasSize(20).allMatch(frame -> frame.port() == 1);
        assertThat(heard.get(0).text())
                .matches("(?s)N0BBB-7 (Thu,01Jan2026 00:00:0\\d)  \\1\0(\u00ea\7\1\0\4\0\1\0.{8})\\2");
        assertThat(heard.get(1).data()).containsOnly(0);
    }

    @Test
    void manyUnprotoFramesAreCountedWhileTheyWaitAndAllGoEvenIfTheClientLeaves() {
        for (int i = 0; i < 300; i++) {
            distant.send(0, 'M', 0, "N0BBB", "CQ", bytes("%100d".formatted(i)));
            if (i == 10) {
                assertThat(distant.ask(0, 'y', "", "").number()).isBetween(5, 11);
            }
        }
        distant.socket.endInput();
        air.run(900);

        assertThat(air.transmitted).hasSize(300);
        assertThat(air.transmitted).map(Message::toBytes).map(Program::text).isSorted();
    }

    @Test
    void junkInReservedBytesAndAfterACallIsIgnoredAndFramesMayComeInPieces() {
        byte[] frame = Program.frame(0, 'X', 0, "N0AAA\0junk", "", new byte[0]);
        for (int at : new int[] {1, 2, 3, 5, 7, 32, 33, 34, 35}) {
            frame[at] = (byte) 0xa5;
        }
        for (byte each : frame) {
            near.socket.arrive(new byte[] {each});
            air.time.advance(Duration.ofMillis(100));
        }

        assertThat(near.next('X', 1).data()).containsExactly(1);
    }

    @Test
    void aRequestThatCannotBeMetIsAnsweredAndCounted() {
        assertThat(near.ask(2, 'g', "", "").data()).hasSize(12);
        assertThat(near.ask(2, 'X', "N0AAA", "").data()).containsExactly(0);
        assertThat(near.ask(2, 'y', "", "").number()).isZero();
        assertThat(near.ask(0, 'X', "TOOLONGCAL", "").data()).containsExactly(0);
        near.send(2, 'C', "N0AAA", "N0BBB");
        near.send(0, 'C', "N0AAA", "N0AAA");
        near.send(0, 'v', 0, "N0AAA", "N0BBB", bytes("\3A"));
        near.send(0, 'K', 0, "", "", new byte[0]);
        near.send('Z');
        air.run(5);

        assertThat(near.kinds()).isEqualTo("gXyXddd");
        assertThat(two.count("agw.no-such-port")).isEqualTo(4);
        assertThat(two.count("agw.malformed")).isEqualTo(4);
        assertThat(two.count("agw.unknown-kind")).isEqualTo(1);
        assertThat(air.transmitted).isEmpty();
    }
}
