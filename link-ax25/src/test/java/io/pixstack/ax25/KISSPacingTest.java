package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.config.Options;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** At 1200 bit/s a frame of 147 zeros takes a second, after 400 ms of channel access and with 400 ms of keying. */
class KISSPacingTest {
    private KISSHost host = KISSHost.connected(KISSHost.OVER_TCP);
    private final List<String> reports = new ArrayList<>();
    private final Set<String> withdrawn = new HashSet<>();

    private Message watched(String name, Message frame) {
        return frame.setFeedback(new TransmitFeedback() {
            @Override
            public void report(Outcome outcome) {
                reports.add(
                        name + " " + outcome + " " + host.test.time().elapsed().toMillis());
            }

            @Override
            public boolean isWithdrawn() {
                return withdrawn.contains(name);
            }
        });
    }

    private void push(int number, int length, Priority priority) {
        host.push(Message.allocate(length).setU8(0, number).setPriority(priority));
    }

    private List<Integer> numbersWritten() {
        return host.tnc.takeSent().stream().map(sent -> sent.frame().getU8(2)).toList();
    }

    @Test
    void departureIsReportedWhenTheTransmissionEnds() {
        host.push(watched("a", Message.allocate(147)));
        host.run(10_000);

        assertThat(reports).containsExactly("a DEPARTED 1800");
        assertThat(host.kiss.xControl(Controls.FEEDBACK)).contains(TransmitFeedback.Level.DEPARTURE);
    }

    @Test
    void allowsForBitStuffing() {
        host.push(watched("a", Hex.message("ff".repeat(147))));
        host.run(10_000);

        assertThat(reports).containsExactly("a DEPARTED " + (1800 + 147 * 8 / 5 * 1000 / 1200));
    }

    @Test
    void allowsForTheSerialLine() {
        host = KISSHost.connected(Options.NONE.with(KISSProtocol.SERIAL, "tnc").with(KISSProtocol.SPEED, 1500));

        host.push(watched("a", Message.allocate(147)));
        host.run(10_000);

        assertThat(reports).containsExactly("a DEPARTED 2800");
    }

    @Test
    void framesCloseTogetherShareAKeyUp() {
        host.push(watched("acknowledgement", Message.allocate(27)));
        host.run(50);
        host.push(watched("packet", Message.allocate(147)));
        assertThat(host.written()).hasSize(2);

        host.run(10_000);
        assertThat(reports).containsExactly("acknowledgement DEPARTED 2000", "packet DEPARTED 2000");
    }

    @Test
    void framesThatMissTheKeyUpWaitAndGoInOrderOfPriority() {
        push(1, 147, Priority.DATA);
        host.run(600);
        push(2, 20, Priority.DATA);
        push(3, 20, Priority.ROUTING);
        push(4, 20, Priority.DATA);
        push(5, 20, Priority.LINK);

        host.run(1199);
        assertThat(numbersWritten()).containsExactly(1);
        host.run(10);
        assertThat(numbersWritten()).containsExactly(5, 3, 2, 4);
    }

    @Test
    void aFrameHeardMeanwhilePutsTheDepartureOff() {
        host.run(5000);
        host.push(watched("a", Message.allocate(147)));
        host.run(1000);
        host.read("c0 00" + "00".repeat(147) + "c0");
        host.run(10_000);

        assertThat(reports).containsExactly("a DEPARTED 7800");
    }

    @Test
    void aPromptAnswerIsNotMistakenForABusyChannel() {
        host.push(watched("a", Message.allocate(147)));
        host.run(1790);
        host.read("c0 00 01 c0");
        host.run(10_000);

        assertThat(reports).containsExactly("a DEPARTED 1800");
    }

    @Test
    void aPeerThatNeverPausesCannotSilenceUs() {
        push(1, 300, Priority.DATA);
        push(2, 300, Priority.DATA);

        for (int second = 0; second < 45; second++) {
            host.run(1000);
            host.read("c0 00" + "00".repeat(147) + "c0");
        }

        assertThat(numbersWritten()).containsExactly(1, 2);
    }

    @Test
    void dataLeavesRoomInTheTNCForAnAcknowledgement() {
        host = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.BUFFER, 300));

        push(1, 150, Priority.DATA);
        push(2, 150, Priority.DATA);
        push(3, 40, Priority.LINK);

        assertThat(numbersWritten()).containsExactly(1, 3);
    }

    @Test
    void aWithdrawnFrameIsSkippedAndIsNoDrop() {
        push(1, 297, Priority.DATA);
        host.push(watched("a", Message.allocate(297).setU8(0, 2)));
        push(3, 297, Priority.DATA);
        withdrawn.add("a");
        host.run(10_000);

        assertThat(numbersWritten()).containsExactly(1, 3);
        assertThat(reports).containsExactly("a DROPPED 2800");
        assertThat(host.test.drops()).isEmpty();
    }

    @Test
    void aFloodOfDataLeavesRoomForRouting() {
        host = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.QUEUE, 2));

        for (int number = 1; number <= 5; number++) {
            push(number, 297, Priority.DATA);
        }
        push(6, 297, Priority.ROUTING);
        host.run(20_000);

        assertThat(numbersWritten()).containsExactly(1, 6, 2, 3);
        assertThat(host.test.drops()).isEqualTo(Map.of("kiss.queue-full", 2L));
    }

    @Test
    void aWithdrawnFrameGivesUpItsPlaceInAFullQueue() {
        host = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.QUEUE, 2));
        push(1, 297, Priority.DATA);
        push(2, 297, Priority.DATA);
        host.push(watched("a", Message.allocate(297)));

        withdrawn.add("a");
        push(3, 297, Priority.DATA);
        host.run(20_000);

        assertThat(numbersWritten()).containsExactly(1, 2, 3);
    }

    @Test
    void staleFramesAreNotSent() {
        host = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.MAX_WAIT, Duration.ofSeconds(4)));

        for (int number = 1; number <= 4; number++) {
            push(number, 297, Priority.DATA);
        }
        host.run(20_000);

        assertThat(numbersWritten()).containsExactly(1, 2);
        assertThat(host.test.drops()).isEqualTo(Map.of("kiss.stale", 2L));
    }

    @Test
    void losingTheTNCReportsEveryFrameOnce() {
        host.push(watched("in the TNC", Message.allocate(297)));
        host.push(watched("queued", Message.allocate(297)));

        host.tnc.setCarrier(false);
        host.push(watched("late", Message.allocate(297)));
        assertThat(reports).isEmpty();
        host.tnc.setCarrier(true);
        host.run(20_000);

        assertThat(reports).containsExactly("in the TNC DROPPED 0", "queued DROPPED 0", "late DROPPED 0");
        assertThat(host.written()).hasSize(1);
    }

    @Test
    void disablingEmptiesTheQueue() {
        push(1, 297, Priority.DATA);
        push(2, 297, Priority.DATA);

        host.kiss.xControl(Controls.SET_ENABLED.with(false));
        push(3, 297, Priority.DATA);
        host.run(20_000);

        assertThat(numbersWritten()).containsExactly(1);
        assertThat(host.test.drops()).isEqualTo(Map.of("kiss.disabled", 2L));
    }
}
