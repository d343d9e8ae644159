package io.pixstack.it.connected;

import static io.pixstack.it.connected.SideBySide.Need.DIGIPEATER;
import static io.pixstack.it.connected.SideBySide.Need.OUR_SABME;
import static io.pixstack.it.connected.SideBySide.Need.PEERS_SABM;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Links between a node's AGW clients and two independent AX.25 stacks, on real modems. */
@Execution(ExecutionMode.CONCURRENT)
class PeerStacksTest {
    private static final String SABM = "SABM";
    private static final String SABME = "SABME";

    /** Twelve full frames, so that numbers pass 7. */
    private static final int BYTES = 12 * AGWClient.PACLEN;

    private static final int PACKET_BYTES = 1000;
    private static final int NETROM = 0xcf;

    @TestFactory
    List<DynamicTest> dataCrossesAClearChannel(@TempDir Path folder) {
        return direct(0).run(folder);
    }

    @TestFactory
    List<DynamicTest> dataCrossesAChannelThatLosesOneFrameInTen(@TempDir Path folder) {
        return direct(10).run(folder);
    }

    @TestFactory
    List<DynamicTest> dataCrossesADigipeater(@TempDir Path folder) {
        return new SideBySide(0)
                .add("we call Dire Wolf, 2.0", on -> weCallDireWolf(on, SABM), DIGIPEATER)
                .add("we call Dire Wolf, 2.2", on -> weCallDireWolf(on, SABME), DIGIPEATER, OUR_SABME)
                .add("Dire Wolf calls, 2.0", on -> direWolfCalls(on, SABM), DIGIPEATER, PEERS_SABM)
                .add("Dire Wolf calls, 2.2", on -> direWolfCalls(on, SABME), DIGIPEATER)
                .run(folder);
    }

    @TestFactory
    List<DynamicTest> segmentsAndRefusalsAreUnderstood(@TempDir Path folder) {
        return new SideBySide(0)
                .add("long packets cross in segments", PeerStacksTest::longPacketsCrossInSegments)
                .add("we refuse a call that no program takes", PeerStacksTest::weRefuse)
                .add("our client is told that gensio refused", PeerStacksTest::gensioRefuses)
                .run(folder);
    }

    private static SideBySide direct(int lossPercent) {
        return new SideBySide(lossPercent)
                .add("we call Dire Wolf, 2.0", on -> weCallDireWolf(on, SABM))
                .add("we call Dire Wolf, 2.2", on -> weCallDireWolf(on, SABME), OUR_SABME)
                .add("Dire Wolf calls, 2.0", on -> direWolfCalls(on, SABM), PEERS_SABM)
                .add("Dire Wolf calls, 2.2", on -> direWolfCalls(on, SABME))
                .add("we call gensio, modulo 8", on -> weCallGensio(on, SABM))
                .add("we call gensio, modulo 128", on -> weCallGensio(on, SABME), OUR_SABME)
                .add("gensio calls, modulo 8", on -> gensioCalls(on, SABM))
                .add("gensio calls, modulo 128", on -> gensioCalls(on, SABME));
    }

    private static void weCallDireWolf(Channel channel, String opening) {
        converse(channel, channel.ours(), channel.direWolf(), opening);
    }

    private static void direWolfCalls(Channel channel, String opening) {
        converse(channel, channel.direWolf(), channel.ours(), opening);
    }

    /** The data waits until both ends have the link, since Dire Wolf discards what it has queued if a SABM is repeated. */
    private static void converse(Channel channel, AGWClient caller, AGWClient called, String opening) {
        caller.call(called, channel.path());
        if (channel.path().isEmpty()) {
            caller.exchange(called, BYTES);
        } else {
            // The ends cannot hear each other, so if both sent at once the time would go on collisions.
            caller.sendTo(called, BYTES);
            called.sendTo(caller, BYTES);
        }
        caller.hangUp();
        called.awaitEnd();

        assertLink(channel, caller.callsign, called.callsign, opening);
    }

    private static void weCallGensio(Channel channel, String opening) {
        channel.gensioListens(opening.equals(SABME));
        AGWClient ours = channel.ours();

        ours.call(channel.peerCall(), List.of());
        hearEcho(ours);
        ours.hangUp();

        assertLink(channel, ours.callsign, channel.peerCall(), opening);
    }

    private static void gensioCalls(Channel channel, String opening) {
        AGWClient ours = channel.ours();
        Child gensio = channel.gensioCalls(channel.peerTNC(), channel.peerCall(), ours.callsign, opening.equals(SABME));

        ours.accept(channel.peerCall());
        hearEcho(ours);
        // This gensio exits on our DISC, so if its UA is lost nobody answers again. Its exit shows that the link ended.
        ours.askToEnd();
        gensio.finish(AGWClient.PATIENCE);

        assertLink(channel, channel.peerCall(), ours.callsign, opening);
    }

    private static void hearEcho(AGWClient ours) {
        byte[] bytes = AGWClient.randomBytes(ours.callsign, BYTES);
        ours.send(bytes);
        ours.expect(bytes);
    }

    private static void assertLink(Channel channel, String caller, String called, String opening) {
        ModemLog log = channel.log();
        log.assertOpenedOnce(caller, called, opening);
        String path = String.join(",", channel.path());
        String repeated = path.isEmpty() ? "" : path + "*";
        assertThat(log.frames()).allMatch(frame -> frame.path().equals(frame.sent() ? path : repeated), "on the path");
    }

    private static void longPacketsCrossInSegments(Channel channel) {
        AGWClient direWolf = channel.direWolf();
        AGWClient ours = channel.ours();
        byte[] text = AGWClient.randomBytes("text", PACKET_BYTES);
        byte[] packet = AGWClient.randomBytes("packet", PACKET_BYTES);
        direWolf.call(ours, List.of());

        direWolf.sendWhole(AGWClient.TEXT, text);
        ours.expect(text);
        ours.sendWhole(NETROM, packet);
        AGWClient.Frame whole = direWolf.next('D');

        assertThat(whole.data()).isEqualTo(packet);
        assertThat(whole.pid()).isEqualTo(NETROM);
        assertThat(channel.log().frames())
                .filteredOn(frame -> frame.kind().equals("I"))
                .hasSizeGreaterThanOrEqualTo(8)
                .allMatch(frame -> frame.fields().endsWith("pid=0x08"), "a segment");
    }

    private static void weRefuse(Channel channel) {
        AGWClient direWolf = channel.direWolf();

        direWolf.dial(channel.stationCall(), List.of());

        direWolf.awaitEnd();
        assertThat(channel.log().kindsFrom(channel.stationCall())).containsOnly("DM");
    }

    /** Dire Wolf ignores a call that it does not want. A gensio that has made a call refuses all others. */
    private static void gensioRefuses(Channel channel) {
        AGWClient first = channel.ours();
        AGWClient second = channel.ours("N0LATE");
        channel.gensioCalls(channel.peerTNC(), channel.peerCall(), first.callsign, false);
        first.accept(channel.peerCall());

        second.dial(channel.peerCall(), List.of());

        second.awaitEnd();
        assertThat(channel.log().frames())
                .filteredOn(frame -> frame.destination().equals(second.callsign))
                .extracting(ModemLog.Frame::kind)
                .containsOnly("DM");
    }
}
