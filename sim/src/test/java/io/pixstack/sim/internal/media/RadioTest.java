package io.pixstack.sim.internal.media;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Trace;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.sim.internal.media.Bench.Station;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RadioTest {
    private final Bench bench = new Bench();
    private final Station a = bench.radio("a");
    private final Station b = bench.radio("b");
    private final Station c = bench.radio("c");

    @Test
    void carrierComesUpInALaterEvent() {
        assertThat(a.carrier).isFalse();
        bench.run(0);
        assertThat(a.carrier).isTrue();
    }

    @Test
    void skipsAStartUpStringAndJoinsAFrameThatIsSplitInsideAnEscape() {
        bench.link(a, b, c);
        a.write(Message.of("\0KISS ON\r".getBytes(StandardCharsets.US_ASCII)));
        a.write("c0 00 01 db").write("dc db dd c0 00 02 c0");
        bench.run(10_000);

        assertThat(b.received()).containsExactly("c00001dbdcdbddc0", "c00002c0");
        assertThat(c.received()).isEqualTo(b.received());
    }

    @Test
    void usesOnlyThePortThatTheRadioIsOn() {
        Station twelve = bench.radio("twelve", 1200, 12);
        bench.link(a, twelve, b);
        a.write("c0 10 07 c0 00 08 c0");
        bench.run(10_000);

        assertThat(bench.losses).containsExactly("a wrong-port");
        assertThat(twelve.received()).containsExactly("c0dbdc08c0");
        assertThat(b.received()).containsExactly("c00008c0");
    }

    @Test
    void waitingFramesShareOneKeyUp() {
        a.sendFrame(11).sendFrame(11).sendFrame(11);
        bench.run(10_000);

        long frame = HDLC.bitsOnAir(Message.allocate(11)) * 1000L / 1200;
        assertThat(bench.airtimes).extracting(Duration::toMillis).containsExactly(300 + frame, frame, frame + 100);
    }

    @Test
    void echoesTheTagOfEachAckModeFrameAsItEnds() {
        bench.link(a, b);
        a.eager().write("c0 0c 12 dbdc 01 c0 00 02 c0 0c 34 56 03 c0 0c 78 9a c0");
        bench.run(10_000);

        assertThat(b.received()).containsExactly("c00001c0", "c00002c0", "c00003c0");
        assertThat(a.received()).containsExactly("c00c12dbdcc0", "c00c3456c0");
        assertThat(a.arrivals.get(1).at().plusNanos(Antenna.MODEM_LATENCY_NANOS))
                .isEqualTo(b.arrivals.get(2).at());
    }

    @Test
    void answersDireWolfsQueriesAndNoOthers() {
        a.eager().sendFrame(100).sendFrame(50);
        List.of("TNC:", "TXBUF:", "TXBUF", "MODE:3").forEach(query -> a.write(hardware(query)));
        bench.run(100);
        a.write(hardware("TXBUF:"));
        bench.run(0);

        assertThat(a.received()).containsExactly(hardware("DIREWOLF 1.6"), hardware("TXBUF:150"), hardware("TXBUF:0"));
    }

    private static String hardware(String text) {
        return "c006" + HexFormat.of().formatHex(text.getBytes(StandardCharsets.US_ASCII)) + "c0";
    }

    @Test
    void framesOfOnesAreLongerByTheStuffedBits() {
        Message ones = Message.of(HexFormat.of().parseHex("ff".repeat(100)));

        assertThat(HDLC.bitsOnAir(ones)).isBetween(104 * 8 + 160, 104 * 8 + 163);
        assertThat(HDLC.checkSequence(Message.of("123456789".getBytes(StandardCharsets.US_ASCII))))
                .isEqualTo(0x906e);
    }

    @Test
    void hiddenStationsCollide() {
        bench.link(a, b);
        bench.link(b, c);
        a.eager().sendFrame(100);
        bench.run(200);
        c.eager().sendFrame(100);
        bench.run(10_000);

        assertThat(bench.losses).containsExactly("b collision", "b collision");
    }

    @Test
    void aStationDefersToOneThatItHears() {
        bench.link(a, b, c);
        a.eager().sendFrame(100);
        bench.run(200);
        c.eager().sendFrame(100);
        bench.run(10_000);

        assertThat(b.arrivals).hasSize(2);
        assertThat(bench.losses).isEmpty();
    }

    @Test
    void stationsThatKeyUpWithinTheDetectionDelayAreDeafToEachOther() {
        bench.link(a, b);
        a.eager().sendFrame(100);
        bench.run(30);
        b.eager().sendFrame(100);
        bench.run(10_000);

        assertThat(bench.losses).containsExactly("b deaf", "a deaf");
    }

    @Test
    void fullDuplexStationsSendAtOnceAndStillHear() {
        bench.link(a, b);
        a.write("c0 05 01 c0").sendFrame(100);
        bench.run(200);
        b.write("c0 05 01 c0").sendFrame(100);
        bench.run(1100);

        assertThat(a.arrivals).hasSize(1);
        assertThat(b.arrivals).hasSize(1);
    }

    @Test
    void aRepeatedFrameSkipsTheRandomWait() {
        bench.link(a, b);
        a.write("c0 03 ff c0 00 9c6084848440e0 9c608282824060 9c6086868640e1 03 f0 c0");
        bench.run(600);

        assertThat(b.arrivals).hasSize(1);
    }

    @Test
    void anotherAirRateIsNotDecoded() {
        Station fast = bench.radio("fast", 9600, 0);
        bench.link(a, fast);
        a.sendFrame(20);
        bench.run(10_000);

        assertThat(bench.losses).containsExactly("fast wrong-rate");
    }

    @Test
    void aCutLinkNeitherCarriesNorInterferes() {
        bench.link(a, b);
        bench.link(b, c);
        bench.media.setCut(b.port, c.port, true);
        a.eager().sendFrame(100);
        c.eager().sendFrame(100);
        bench.run(10_000);
        assertThat(b.arrivals).hasSize(1);

        bench.media.setCut(b.port, c.port, false);
        c.sendFrame(100);
        bench.run(10_000);
        assertThat(b.arrivals).hasSize(2);
        assertThat(bench.losses).containsExactly("b cut");
    }

    @Test
    void aBurstOverrunsTheBufferAndAnEndlessFrameIsRefused() {
        a.sendFrame(KISSStream.LONGEST_FRAME + 1);
        for (int i = 0; i <= TNCBuffer.CAPACITY_BYTES / 256; i++) {
            a.sendFrame(256);
        }

        assertThat(bench.losses).containsExactly("a too-long", "a buffer-full");
    }

    @Test
    void aFrameIsGivenUpAfterAMinuteOfBusyChannel() {
        Station slow = bench.radio("slow", 100, 0);
        Station patient = bench.radio("patient", 100, 0);
        bench.link(slow, patient);
        slow.eager().sendFrame(1000);
        bench.run(1000);
        patient.sendFrame(20);
        bench.run(61_000);

        assertThat(bench.losses).containsExactly("patient channel-busy");
    }

    @Test
    void aReceiverGetsTheTraceButNoPriorityAndTheSenderNoFeedback() {
        bench.link(a, b);
        Trace trace = reason -> {};
        List<TransmitFeedback.Outcome> outcomes = new ArrayList<>();
        a.write(KISSStream.wrap(0, Message.allocate(20))
                .setTrace(trace)
                .setPriority(Priority.ROUTING)
                .setFeedback(outcomes::add));
        bench.run(10_000);

        Message received = b.arrivals.get(0).data();
        assertThat(received.trace()).isSameAs(trace);
        assertThat(received.priority()).isEqualTo(Priority.DATA);
        assertThat(received.feedback()).isNull();
        assertThat(outcomes).isEmpty();
        assertThat(bench.priorities).containsExactly(Priority.ROUTING);
    }

    @Test
    void aPortKeepsItsLinksWhileItsNodeIsOff() {
        bench.link(a, b);
        b.sendFrame(20).port.powerOff();
        a.sendFrame(20);
        bench.run(10_000);
        Station again = bench.radio("b");
        a.sendFrame(20);
        bench.run(10_000);

        assertThat(bench.losses).containsExactly("b stopped", "b stopped");
        assertThat(b.arrivals).isEmpty();
        assertThat(again.arrivals).hasSize(1);
    }

    @Property(seed = "1", tries = 100)
    void anyBytesCrossUnchangedHoweverTheWritesAreSplit(@ForAll byte[] contents, @ForAll int split) {
        Message stream = KISSStream.wrap(0, Message.of(contents).append(1));
        List<String> frames = new ArrayList<>();
        KISSStream parser = new KISSStream((port, command, frame, whole) -> frames.add(frame.toString()));
        int at = Math.floorMod(split, stream.length());
        parser.accept(stream.copy(0, at));
        parser.accept(stream.copy(at, stream.length() - at));

        assertThat(frames).containsExactly(HexFormat.of().formatHex(contents) + "00");
    }
}
