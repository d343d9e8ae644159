package io.pixstack.ax25.connected;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.SharedChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A program that runs its own links under the node's callsign. */
class SharedChannelTest {
    private static final String COMMAND = "9c6084848440e0" + "9c608282824063";
    private static final String RESPONSE = "9c608484844060" + "9c6082828240e3";

    private final ScriptedPeer peer = new ScriptedPeer(Options.NONE);
    private final List<String> heard = new ArrayList<>();
    private final SharedChannel.User program = join();

    private SharedChannel.User join() {
        return peer.ax25.xControl(SharedChannel.OF_INTERFACE).orElseThrow().join((frame, sent) -> {
            if (!sent) {
                heard.add(frame.toString());
            }
        });
    }

    private List<String> send(SharedChannel.User user, String hex) {
        user.send(Message.of(HexFormat.of().parseHex(hex)));
        return peer.after(Duration.ofSeconds(2));
    }

    @Test
    void theNodeDoesNotAnswerForAProgramsLink() {
        assertThat(send(program, COMMAND + "3f")).containsExactly("c 3f");

        assertThat(peer.hear("r 73", "c 10f041", "c 11", "c 3f", "c 53")).isEmpty();
        assertThat(heard).hasSize(5);
    }

    @Test
    void aProgramMayTakeACallBeforeTheNodeRefusesIt() {
        peer.radio.inject(Participants.NONE, Message.of(HexFormat.of().parseHex(ScriptedPeer.COMMAND + "3f")));
        peer.after(Duration.ofMillis(500));

        assertThat(send(program, RESPONSE + "73")).containsExactly("r 73");
        assertThat(peer.after(Duration.ofMinutes(1))).isEmpty();
    }

    @Test
    void aCallThatNoProgramTakesIsRefused() {
        assertThat(peer.hear("c 3f")).containsExactly("r 1f");
    }

    @Test
    void onceAProgramsLinkHasEndedTheNodeTakesCallsAgain() {
        send(program, COMMAND + "3f");
        send(program, COMMAND + "53");
        peer.listen();

        assertThat(peer.hear("r 73", "c 3f")).containsExactly("r 73");
    }

    @Test
    void nobodyMaySendOnAnothersLink() {
        send(program, COMMAND + "3f");
        assertThat(send(join(), COMMAND + "53")).isEmpty();
        assertThat(peer.call()).isEmpty();
        assertThat(peer.events).singleElement().asString().startsWith("TOO_MANY");

        send(program, COMMAND + "53");
        peer.call();

        assertThat(send(program, COMMAND + "53")).isEmpty();
        assertThat(peer.test.drops()).containsEntry("ax25.link-held", 2L);
    }

    @Test
    void theLinksOfAProgramThatLeavesAreEnded() {
        send(program, COMMAND + "3f");

        program.close();

        assertThat(peer.next()).containsExactly("r 0f");
    }

    @Test
    void anIdleLinkStaysTheProgramsHoweverLong() {
        send(program, COMMAND + "3f");
        peer.hear("r 73");
        peer.after(Duration.ofDays(1));

        peer.hear("c 10f041");

        assertThat(peer.after(Duration.ofMinutes(1))).isEmpty();
        assertThat(peer.test.drops()).doesNotContainKey("ax25.no-link");
    }

    @Test
    void aCallThatWasNeverAnsweredHoldsNothingForLong() {
        send(program, COMMAND + "3f");
        peer.after(Duration.ofMinutes(2));

        assertThat(peer.call()).containsExactly("c 3f");
    }

    @Test
    void aProgramCannotTakeAServedCallsignOrSlipIntoItsLink() {
        peer.listen();
        assertThat(send(program, COMMAND + "3f")).isEmpty();
        peer.hear("c 3f");

        assertThat(send(program, "9c6084848440e0" + "9c608282824062" + "b04040404040e1" + "10f041"))
                .isEmpty();
    }

    @Test
    void aProgramMayTakeACallBeforeTheNodeAcceptsItForIP() {
        peer.ax25.xOpenEnable(0xcc, (ends, packet) -> {});
        peer.hear("c 03cd00");
        peer.radio.inject(Participants.NONE, Message.of(HexFormat.of().parseHex(ScriptedPeer.COMMAND + "3f")));
        peer.after(Duration.ofMillis(500));

        assertThat(send(program, RESPONSE + "73")).containsExactly("r 73");
        assertThat(peer.hear("c 10f041")).isEmpty();
    }
}
