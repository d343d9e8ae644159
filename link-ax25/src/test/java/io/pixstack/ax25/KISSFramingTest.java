package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Trace;
import io.pixstack.api.device.Device;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KISSFramingTest {
    private final KISSHost host = KISSHost.connected(KISSHost.OVER_TCP);

    @Test
    void writesEachFrameWholeAndEscaped() {
        host.push(Hex.message("01 c0 db dc dd"));

        assertThat(host.written()).containsExactly(Hex.compact("c0 00 01 dbdc dbdd dc dd c0"));
    }

    @Property(seed = "1", tries = 200)
    void framesSurviveHoweverTheirBytesAreSplit(
            @ForAll("awkwardFrames") List<byte[]> frames,
            @ForAll @IntRange(min = 1, max = 40) int readSize,
            @ForAll @IntRange(max = 15) int port) {
        KISSHost both = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.PORT, port));
        frames.forEach(frame -> both.push(Message.of(frame)));
        both.run(20_000);
        String stream = String.join("", both.written());

        for (int at = 0; at < stream.length(); at += 2 * readSize) {
            both.read(stream.substring(at, Math.min(stream.length(), at + 2 * readSize)));
        }

        assertThat(both.received).map(Message::toBytes).containsExactlyElementsOf(frames);
        assertThat(both.test.drops()).isEmpty();
    }

    @Provide
    Arbitrary<List<byte[]>> awkwardFrames() {
        return Arbitraries.of(0xc0, 0xdb, 0xdc, 0xdd, 0x00, 0xff)
                .map(Integer::byteValue)
                .array(byte[].class)
                .ofMinSize(1)
                .ofMaxSize(50)
                .list()
                .ofMaxSize(8);
    }

    @Property(seed = "1", tries = 300)
    void theFrameAfterAnyNoiseIsRead(@ForAll byte[] noise) {
        host.tnc.inject(Device.ONLY_PEER, Message.of(noise));
        host.received.clear();
        host.read("c0 00 4142 c0");

        assertThat(host.frames()).endsWith("4142");
    }

    @Test
    void twoFramesMayShareOneFEND() {
        host.read("c0 00 01 c0 00 02 c0");

        assertThat(host.frames()).containsExactly("01", "02");
    }

    @Test
    void unescapesInOnePass() {
        host.read("c0 00 dbdd dc dbdd dd c0");

        assertThat(host.frames()).containsExactly("dbdcdbdd");
    }

    @Test
    void emptyFramesAndEmptyReadsAreNeitherFaultsNorDisconnects() {
        host.read("c0 c0 c0");
        host.read("");
        host.read("00 01 c0 c0");

        assertThat(host.frames()).containsExactly("01");
        assertThat(host.test.drops()).isEmpty();
        assertThat(host.kiss.xControl(Controls.CARRIER)).contains(true);
    }

    @ParameterizedTest
    @CsvSource({
        "636d643a0d0a, noise",
        "00 82a0a4a64040e0 9c60, noise",
        "00 82a0a4a64040e0 9c6086829898 db 41, noise",
        "40 4142434445464748494a4b4c4d4e4f50, noise",
        "c0 00 01 db 41 db 42, bad-escape",
        "c0 00 01 db, bad-escape",
        "c0 00 db db dc, bad-escape",
        "c0 10 01 c0, other-port",
        "c0 06 01 c0, not-data",
        "c0 ff c0, not-data",
        "c0 00 c0, empty"
    })
    void countsAFaultOnceAndReadsTheNextFrame(String fault, String reason) {
        host.read(fault);
        host.read("c0 00 4142 c0");

        assertThat(host.test.drops()).isEqualTo(Map.of("kiss." + reason, 1L));
        assertThat(host.frames()).containsExactly("4142");
    }

    @Test
    void aFrameWithNoEndIsAbandonedAtTheLimit() {
        host.read("c0 00" + "41".repeat(100_000));
        host.read("c0 00" + "42".repeat(KISSDeframer.LONGEST - 1) + "c0");

        assertThat(host.test.drops()).isEqualTo(Map.of("kiss.oversized", 1L));
        assertThat(host.frames()).containsExactly("42".repeat(KISSDeframer.LONGEST - 1));
    }

    @Test
    void halfAFrameIsNotJoinedToTheNextConnectionsBytes() {
        host.read("c0 00 01");
        host.tnc.setCarrier(false);
        host.tnc.setCarrier(true);
        host.read("02 c0 00 03 c0");

        assertThat(host.frames()).containsExactly("03");
        assertThat(host.test.drops()).isEqualTo(Map.of("kiss.truncated", 1L, "kiss.noise", 1L));
    }

    @Test
    void thePortIsInTheTypeByteWhichMayItselfNeedEscaping() {
        KISSHost twelfth = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.PORT, 12));

        twelfth.push(Hex.message("01"));

        assertThat(twelfth.written()).containsExactly("c0dbdc01c0");
    }

    @Test
    void refusesAFrameThatAModemWouldCutOnceEscaped() {
        host.push(Hex.message("c0".repeat(1016)));
        host.push(Message.allocate(2031));
        host.push(Hex.message("c0".repeat(1015)));

        assertThat(host.written()).hasSize(1);
        assertThat(host.test.drops()).isEqualTo(Map.of("kiss.too-long", 2L));
    }

    @Test
    void marksFollowAFrameThroughTheFraming() {
        Trace trace = reason -> {};

        host.push(Hex.message("01").setTrace(trace).setPriority(Priority.LINK).setFeedback(outcome -> {}));
        host.read("c0 00 01");
        host.tnc.inject(Device.ONLY_PEER, Hex.message("c0").setTrace(trace));

        Message written = host.tnc.takeSent().get(0).frame();
        assertThat(written.trace()).isSameAs(trace);
        assertThat(written.priority()).isEqualTo(Priority.LINK);
        assertThat(written.feedback()).isNull();
        assertThat(host.received.get(0).trace()).isSameAs(trace);
    }

    @Test
    void theFirstFrameNeedsNoOpeningFEND() {
        host.read("00 82a0a4a64040 dbdc 9c6086829898 61 03 f0 41 c0");

        assertThat(host.frames()).containsExactly(Hex.compact("82a0a4a64040 c0 9c6086829898 61 03 f0 41"));
        assertThat(host.test.drops()).isEmpty();
    }
}
