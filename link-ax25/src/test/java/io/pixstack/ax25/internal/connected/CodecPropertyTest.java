package io.pixstack.ax25.internal.connected;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.connected.AX25Link.Packet;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.Addresses;
import io.pixstack.ax25.internal.LinkFrame;
import io.pixstack.ax25.internal.OverheardLinks;
import io.pixstack.ax25.internal.connected.LinkParameters.Reject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class CodecPropertyTest {
    private static final Callsign A = Callsign.parse("N0AAA-1");
    private static final Callsign B = Callsign.parse("N0BBB");

    @Property(seed = "1")
    void aFrameIsReadBackAsItWasWrittenAndByAMonitorThatHeardTheCall(
            @ForAll FrameKind kind,
            @ForAll boolean extended,
            @ForAll boolean command,
            @ForAll boolean pollFinal,
            @ForAll @IntRange(max = 127) int ns,
            @ForAll @IntRange(max = 127) int nr,
            @ForAll @IntRange(max = 255) int pid,
            @ForAll @IntRange(max = 8) int digipeaters,
            @ForAll @Size(max = 20) byte[] info) {
        Assume.that(kind != FrameKind.UNKNOWN);
        int modulus = extended ? LinkFrame.EXTENDED : LinkFrame.BASIC;
        boolean hasPID = kind == FrameKind.I || kind == FrameKind.UI;
        LinkFrame frame = new LinkFrame(
                kind,
                command,
                pollFinal,
                kind == FrameKind.I ? ns % modulus : 0,
                kind.isNumbered() ? nr % modulus : 0,
                hasPID ? pid : AX25Header.NO_PID,
                Message.of(kind.isSupervisory() ? new byte[0] : info));
        Addresses addresses = new Addresses(A, B, Collections.nCopies(digipeaters, A));
        Message call =
                LinkFrame.command(extended ? FrameKind.SABME : FrameKind.SABM).write(addresses, modulus);
        OverheardLinks monitor = new OverheardLinks();
        monitor.read(AX25Header.read(call), call);

        Message bytes = frame.write(addresses, modulus);

        assertThat(AX25Header.check(bytes)).isEqualTo(AX25Header.Form.GOOD);
        AX25Header header = AX25Header.read(bytes);
        assertThat(Addresses.of(header)).isEqualTo(addresses);
        assertThat(LinkFrame.read(header, bytes, modulus)).hasToString(frame.toString());
        assertThat(monitor.read(header, bytes)).hasToString(frame.toString());
    }

    @Property(seed = "1")
    void parametersSurviveAnXID(
            @ForAll Reject reject,
            @ForAll boolean command,
            @ForAll @IntRange(min = 16, max = 2048) int frameSize,
            @ForAll @IntRange(min = 1, max = 63) int window) {
        LinkParameters own = new LinkParameters(LinkFrame.EXTENDED, reject, frameSize, window);

        Xid read = Xid.read(Xid.of(own, command, 3000, 10).write()).orElseThrow();

        assertThat(LinkParameters.EXTENDED.with(read)).isEqualTo(own);
    }

    @Property(seed = "1")
    void anyXIDLeavesParametersThatWork(@ForAll @Size(max = 12) List<@IntRange(max = 10) Integer> fields) {
        Message info = Message.allocate(4 + fields.size()).setU16(0, 0x8280).setU16(2, fields.size());
        for (int i = 0; i < fields.size(); i++) {
            info.setU8(4 + i, fields.get(i));
        }

        LinkParameters agreed = Xid.read(info).map(LinkParameters.BASIC::with).orElse(LinkParameters.BASIC);

        assertThat(agreed.window()).isBetween(1, 7);
        assertThat(agreed.frameSize()).isGreaterThan(2);
        assertThat(agreed.reject()).isEqualTo(Reject.IMPLICIT);
    }

    @Test
    void readsTheSpecificationsExample() {
        String figure = "82800017" + "02022200" + "030382a822" + "06020400" + "080102" + "09021000" + "0a0103";

        assertThat(Xid.read(Message.of(HexFormat.of().parseHex(figure))).orElseThrow())
                .hasToString("modulo 128 multi-SREJ paclen 128 window 2 T1 4096ms retries 3");
    }

    @Property(seed = "1")
    void segmentsJoinIntoThePacketThatWasCut(
            @ForAll @Size(min = 1, max = 2000) byte[] data, @ForAll @IntRange(min = 32, max = 300) int frameSize) {
        SendQueue queue = new SendQueue();
        List<Packet> packets = new ArrayList<>();
        Reassembler reassembler = new Reassembler(packets::add);
        queue.add(0xcf, data, true);

        while (!queue.isEmpty()) {
            SendQueue.Piece piece = queue.take(frameSize, true, false);
            assertThat(piece.data().length()).isLessThanOrEqualTo(frameSize);
            assertThat(reassembler.accept(piece.pid(), piece.data())).isTrue();
        }

        assertThat(queue.bytes()).isZero();
        assertThat(packets).singleElement().hasToString(new Packet(0xcf, Message.of(data)).toString());
    }
}
