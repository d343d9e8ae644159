package io.pixstack.ax25;

import static io.pixstack.api.ChannelAccess.ANSWER;
import static io.pixstack.api.ChannelAccess.BURST;
import static io.pixstack.api.ChannelAccess.ORDINARY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Session;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** At 1200 bit/s a frame of 147 zeros takes a second, after 400 ms of channel access and with 400 ms of keying. */
class KISSBurstTest {
    private static final Options SMALL_BUFFER = KISSHost.OVER_TCP.with(KISSProtocol.BUFFER, 588);

    private KISSHost host = KISSHost.connected(KISSHost.OVER_TCP);
    private final List<String> reports = new ArrayList<>();

    private TransmitFeedback push(int number, int length, ChannelAccess access, Priority priority) {
        TransmitFeedback feedback = outcome -> reports.add(
                number + " " + outcome + " " + host.test.time().elapsed().toMillis());
        host.push(Message.allocate(length)
                .setU8(0, number)
                .setAccess(access)
                .setPriority(priority)
                .setFeedback(feedback));
        return feedback;
    }

    private List<TransmitFeedback> pushBurst(int first, int last) {
        List<TransmitFeedback> feedback = new ArrayList<>();
        for (int number = first; number <= last; number++) {
            feedback.add(push(number, 147, BURST, Priority.DATA));
        }
        return feedback;
    }

    private List<Integer> numbersWritten() {
        return host.tnc.takeSent().stream().map(sent -> sent.frame().getU8(2)).toList();
    }

    private int room() {
        return host.kiss.xControl(Controls.BURST_ROOM).orElseThrow();
    }

    private boolean confirm(TransmitFeedback feedback) {
        return host.kiss.xControl(Controls.CONFIRM_DEPARTURE.with(feedback)).orElseThrow();
    }

    @Test
    void theLimitIsTheBufferOrTheAirtimeWhicheverIsLess() {
        host = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.MAX_BURST, Duration.ofSeconds(20)));
        assertThat(host.kiss.xControl(Controls.BURST_LIMIT)).contains((int) (19.6 * 150 / 1.03));
        assertThat(room()).isEqualTo(2854);

        host = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.AIR_RATE, 9600L));
        assertThat(host.kiss.xControl(Controls.BURST_LIMIT)).contains(4096 + 3);
    }

    @Test
    void aBurstGoesAtOnceInTheOrderPushedAndDepartsTogether() {
        push(1, 147, ANSWER, Priority.DATA);
        push(2, 147, BURST, Priority.LINK);
        push(3, 147, BURST, Priority.DATA);
        push(4, 147, BURST, Priority.ROUTING);
        assertThat(numbersWritten()).containsExactly(1, 2, 3, 4);

        host.run(10_000);
        assertThat(reports).containsExactly("1 DEPARTED 4800", "2 DEPARTED 4800", "3 DEPARTED 4800", "4 DEPARTED 4800");
    }

    @Test
    void aBurstPassesWaitingFramesAndTheyTakeNoneOfItsRoom() {
        host = KISSHost.connected(SMALL_BUFFER);
        push(1, 147, ORDINARY, Priority.DATA);
        host.run(1000);
        push(2, 20, ORDINARY, Priority.LINK);
        push(3, 20, ORDINARY, Priority.DATA);

        assertThat(room()).isEqualTo(3 * 147 + 3);
        pushBurst(4, 6);

        assertThat(numbersWritten()).containsExactly(1, 4, 5, 6);
        assertThat(room()).isZero();
    }

    @Test
    void aSecondBurstDoesNotWaitForTheFirstButDepartsAfterIt() {
        pushBurst(1, 2);
        host.run(1000);
        pushBurst(3, 3);
        assertThat(numbersWritten()).containsExactly(1, 2, 3);

        host.run(10_000);
        assertThat(reports).containsExactly("1 DEPARTED 2800", "2 DEPARTED 2800", "3 DEPARTED 4600");
    }

    @Test
    void anOrdinaryFrameDoesNotCountOnSharingAnAnswersKeyUp() {
        push(1, 27, ANSWER, Priority.LINK);
        host.run(100);
        push(2, 147, ORDINARY, Priority.DATA);

        host.run(10_000);
        assertThat(reports).containsExactly("1 DEPARTED 1000", "2 DEPARTED 2800");
    }

    @Test
    void whatExceedsMaxBurstWaitsUntilTheRestHasSurelyGone() {
        host = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.MAX_BURST, Duration.ofMillis(3500)));

        pushBurst(1, 4);
        host.run(5800);
        assertThat(numbersWritten()).containsExactly(1, 2, 3);
        host.run(200);
        assertThat(numbersWritten()).containsExactly(4);
    }

    @Test
    void oneFrameAloneMayExceedMaxBurst() {
        host = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.MAX_BURST, Duration.ofSeconds(1)));

        pushBurst(1, 2);

        assertThat(numbersWritten()).containsExactly(1);
    }

    @Test
    void maxBurstMustLeaveTimeForAFrame() {
        assertThatThrownBy(() -> new KISSHost(KISSHost.OVER_TCP.with(KISSProtocol.MAX_BURST, Duration.ofMillis(400))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("400ms; raise max-burst");
    }

    @Test
    void aConfirmationFreesTheFrameAndAllBeforeItAtOnce() {
        host = KISSHost.connected(SMALL_BUFFER);
        push(1, 147, ORDINARY, Priority.DATA);
        List<TransmitFeedback> burst = pushBurst(2, 5);
        host.run(4500);
        assertThat(numbersWritten()).containsExactly(1, 2, 3, 4);

        assertThat(confirm(burst.get(2))).isTrue();
        assertThat(confirm(burst.get(2))).isFalse();

        assertThat(numbersWritten()).containsExactly(5);
        assertThat(room()).isEqualTo(3 * 147 + 3);
        host.run(10_000);
        assertThat(reports)
                .containsExactly(
                        "1 DEPARTED 4500", "2 DEPARTED 4500", "3 DEPARTED 4500", "4 DEPARTED 4500", "5 DEPARTED 6300");
    }

    @Test
    void framesLostAfterTheConfirmedOneCountOnlyForTheirOwnAirtime() {
        host = KISSHost.connected(SMALL_BUFFER);
        List<TransmitFeedback> burst = pushBurst(1, 4);
        host.run(5000);
        assertThat(room()).isZero();

        assertThat(confirm(burst.get(2))).isTrue();
        assertThat(room()).isEqualTo(3 * 147 + 3);
        host.run(1400);

        assertThat(room()).isEqualTo(4 * 147 + 3);
        assertThat(reports).hasSize(4).allMatch(report -> report.endsWith("DEPARTED 4800"));
    }

    @Test
    void linkFramesGetATurnAmongEndlessBursts() {
        host = KISSHost.connected(SMALL_BUFFER);
        pushBurst(1, 12);
        push(99, 30, ORDINARY, Priority.LINK);

        host.run(30_000);

        assertThat(numbersWritten()).containsExactly(1, 2, 3, 4, 99, 5, 6, 7, 8, 9, 10, 11, 12);
    }

    @Test
    void aSenderThatWaitsForRoomLosesNothing() {
        Session session = host.kiss.xOpen(Participants.NONE);
        new Runnable() {
            @Override
            public void run() {
                while (!session.whenWritable(this)) {
                    session.xPush(Message.allocate(297));
                }
            }
        }.run();

        host.run(280_000);

        assertThat(host.written()).hasSize(101);
        assertThat(host.test.drops()).isEmpty();
    }

    @Test
    void waitingSendersAreWokenWhenTheQueueIsDropped() {
        host = KISSHost.connected(KISSHost.OVER_TCP.with(KISSProtocol.QUEUE, 1));
        Session session = host.kiss.xOpen(Participants.NONE);
        List<String> woken = new ArrayList<>();
        session.xPush(Message.allocate(297));

        session.xPush(Message.allocate(297));
        assertThat(session.whenWritable(() -> woken.add("disabled"))).isTrue();
        host.kiss.xControl(Controls.SET_ENABLED.with(false));
        host.kiss.xControl(Controls.SET_ENABLED.with(true));
        session.xPush(Message.allocate(297));
        assertThat(session.whenWritable(() -> woken.add("away"))).isTrue();
        host.tnc.setCarrier(false);
        host.run(1);

        assertThat(woken).containsExactly("disabled", "away");
    }
}
