package io.pixstack.ax25.connected;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.config.Options;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An open link, frame by frame. */
class TransferTest {
    private final ScriptedPeer peer = new ScriptedPeer(Options.NONE).listen();

    private void open() {
        peer.hear("c 3f", "r 01");
    }

    private void openExtended() {
        peer.hear("c 7f", "c " + OpeningTest.XID, "r 0100");
    }

    @Test
    void aBurstIsAtMostSevenFramesAndItsLastPolls() {
        open();

        List<String> burst = peer.say("A", "B", "C", "D", "E", "F", "G", "H");

        assertThat(burst)
                .containsExactly("c 00f041", "c 02f042", "c 04f043", "c 06f044", "c 08f045", "c 0af046", "c 1cf047");
        assertThat(peer.hear("r f1")).containsExactly("c 1ef048");
    }

    @Test
    void writesThatComeTogetherShareAFrame() {
        open();

        peer.link.write(ByteBuffer.wrap(new byte[] {'A'}));
        peer.after(Duration.ofMillis(20));
        peer.link.write(ByteBuffer.wrap(new byte[] {'B'}));

        assertThat(peer.next()).containsExactly("c 10f04142");
    }

    @Test
    void oneAcknowledgementAnswersABurstThatDoesNotPoll() {
        open();

        assertThat(peer.hear("c 00f041", "c 02f042", "c 04f043")).containsExactly("r 61");
        assertThat(peer.read()).isEqualTo("ABC");
    }

    @Test
    void aGapIsRejectedOnce() {
        open();

        assertThat(peer.hear("c 00f041", "c 04f043")).containsExactly("r 29");
        assertThat(peer.hear("c 16f044")).containsExactly("r 31");
        assertThat(peer.hear("c 02f042", "c 04f043", "c 16f044")).containsExactly("r 91");
        assertThat(peer.read()).isEqualTo("ABCD");
    }

    @Test
    void aDuplicateIsAcknowledgedAndNotRejected() {
        openExtended();
        peer.hear("c 0000f041", "c 0200f042", "c 0401f043");

        assertThat(peer.hear("c 0001f041")).containsExactly("r 0107");
        assertThat(peer.read()).isEqualTo("ABC");
    }

    @Test
    void selectiveRejectNamesTheGaps() {
        openExtended();

        assertThat(peer.hear("c 0000f041", "c 0400f043", "c 0801f045")).containsExactly("r 0d0306");
        assertThat(peer.hear("c 0200f042", "c 0601f044")).containsExactly("r 010b");
        assertThat(peer.read()).isEqualTo("ABCDE");
    }

    @Test
    void withoutXIDAnExtendedLinkUsesREJ() {
        peer.hear("c 7f");

        assertThat(peer.hear("c 0201f042")).containsExactly("r 0901");
    }

    @Test
    void rejectSendsAllAgainAndSelectiveRejectOnlyWhatItNames() {
        openExtended();
        peer.say("A", "B", "C", "D");

        assertThat(peer.hear("r 0d0306")).containsExactly("c 0200f042", "c 0601f044");
        assertThat(peer.hear("r 0905")).containsExactly("c 0400f043", "c 0601f044");
    }

    @Test
    void anOldAcknowledgementRepeatsNothing() {
        open();
        peer.say("A", "B");

        assertThat(peer.hear("c 10f058")).containsExactly("r 31");
    }

    @Test
    void pollsWhenT1RunsOutAndRepeatsWhatTheAnswerLacks() {
        open();
        peer.say("A", "B");

        assertThat(peer.next()).containsExactly("c 11");
        assertThat(peer.hear("r 31")).containsExactly("c 12f042");
    }

    @Test
    void anyProgressRenewsTheRetries() {
        open();
        for (int i = 1; i <= 30; i++) {
            peer.say("A");
            peer.next();
            peer.next();
            peer.hear("r " + Integer.toHexString(i % 8 << 5 | 0x11));
        }

        assertThat(peer.link.unacknowledged()).isZero();
        assertThat(peer.events).containsExactly("opened");
    }

    @Test
    void aBusyPeerIsPolledUntilItIsReady() {
        open();
        peer.say("A");
        assertThat(peer.hear("r 15")).isEmpty();

        for (int i = 0; i < 20; i++) {
            assertThat(peer.next()).containsExactly("c 11");
            peer.hear("r 15");
        }

        assertThat(peer.hear("r 01")).containsExactly("c 10f041");
    }

    @Test
    void aReaderThatStopsDrawsRNRAndItsReturnAPoll() {
        open();
        List<String> answer = List.of();
        for (int i = 0; i < 48; i++) {
            answer = peer.hear(String.format("c %02xf0", i % 8 << 1 | 0x10) + "41".repeat(256));
        }
        assertThat(answer).containsExactly("r 15");

        assertThat(peer.read()).hasSize(48 * 256);

        assertThat(peer.next()).containsExactly("c 11");
    }

    @Test
    void anIdleLinkIsCheckedAndEndsIfThePeerHasGone() {
        open();
        assertThat(peer.after(Duration.ofMinutes(4))).isEmpty();

        assertThat(peer.after(Duration.ofHours(1))).containsOnly("c 11", "r 0f").endsWith("r 0f");
        assertThat(peer.events).containsExactly("opened", "TIMED_OUT: N0BBB has stopped answering");
    }

    @Test
    void aLongPacketGoesInSegmentsOnlyOnAnExtendedLink() {
        openExtended();
        peer.link.send(0xcf, Message.allocate(300));
        assertThat(peer.next()).containsExactly("c 00000881cf" + "00".repeat(254), "c 02010800" + "00".repeat(46));

        open();
        peer.link.send(0xcf, Message.allocate(300));
        assertThat(peer.next()).containsExactly("c 00cf" + "00".repeat(256), "c 12cf" + "00".repeat(44));
    }

    @Test
    void segmentsArriveAsOnePacket() {
        open();

        peer.hear("c 0008 82cf41", "c 0208 0142", "c 1408 0043");

        assertThat(peer.link.receive())
                .map(packet -> packet.pid() + " " + packet.data())
                .contains("207 414243");
    }

    @Test
    void aFrameLongerThanOurOwnIsTaken() {
        open();

        peer.hear("c 10f0" + "41".repeat(1000));

        assertThat(peer.read()).hasSize(1000);
    }

    @ParameterizedTest
    @CsvSource({
        "r 61, acknowledged a frame that was not sent",
        "r 73, reset the link (UA)",
        "r 97000001, rejected a frame (FRMR)",
        "c 1b, sent a kind of frame that AX.25 does not have",
        "r 0141, sent data in a supervisory frame",
        "c 02080141, sent segments that do not make a packet"
    })
    void whatWouldResetALinkEndsItWithDMAndAReason(String frame, String reason) {
        open();
        peer.hear("c 10f041");

        assertThat(peer.hear(frame)).containsExactly("r 0f");
        assertThat(peer.events).containsExactly("opened", "RESET: N0BBB " + reason);
        assertThat(peer.read()).isEqualTo("A");
    }

    @Test
    void beforeItDisconnectsItMakesSureThatThePeerHasItsAcknowledgement() {
        open();
        peer.hear("c 10f041");
        peer.read();

        peer.link.close();

        assertThat(peer.next()).containsExactly("c 31");
        assertThat(peer.hear("r 11")).containsExactly("c 53");
        peer.hear("r 73");
        assertThat(peer.events).containsExactly("opened", "closed");
    }

    @Test
    void aDisconnectAfterAGapIsNoCleanEnd() {
        open();

        assertThat(peer.hear("c 02f042", "c 53")).containsExactly("r 73");
        assertThat(peer.events).containsExactly("opened", "RESET: N0BBB disconnected before all its data had arrived");
    }

    @Test
    void aGapAfterTheNumbersHaveWrappedIsNoCleanEndEitherButARepeatIs() {
        for (String last : List.of("02f05a", "02f001")) {
            peer.events.clear();
            open();
            for (int i = 0; i < 8; i++) {
                peer.hear(String.format("c %02xf0%02x", i << 1, i));
            }
            peer.read();

            peer.hear("c " + last, "c 53");
            peer.read();
            peer.after(Duration.ofSeconds(1));

            assertThat(peer.events.contains("closed")).isEqualTo(last.endsWith("01"));
        }
    }

    @Test
    void aPathThatPassesPollsButNoDataEndsTheLink() {
        open();
        peer.say("A");

        for (int i = 0; i < 40; i++) {
            peer.hear("r 11");
        }

        assertThat(peer.events)
                .containsExactly(
                        "opened", "TIMED_OUT: N0BBB answers polls, but receives no data; try a smaller paclen");
    }

    @Test
    void aFrameLeavesRoomForItsOwnHeader() {
        peer.radio.answer(Controls.MTU, 256 + 16);
        openExtended();

        assertThat(peer.say("A".repeat(256))).containsExactly("c 0000f0" + "41".repeat(255), "c 0201f041");
    }
}
