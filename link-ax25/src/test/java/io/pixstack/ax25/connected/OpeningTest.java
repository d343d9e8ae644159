package io.pixstack.ax25.connected;

import static io.pixstack.ax25.connected.ScriptedPeer.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Controls;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls, and the answers of a station that has no link. */
class OpeningTest {
    /** Dire Wolf's offer: multi-SREJ, modulo 128, 256 bytes, a window of 32, 3000 ms and 10 retries. */
    static final String XID = "bf82800017" + "02022100" + "030386a822" + "06020800" + "080120" + "09020bb8" + "0a010a";

    private final ScriptedPeer peer = new ScriptedPeer(Options.NONE);

    @ParameterizedTest
    @CsvSource({
        "c 3f, r 1f",
        "c 7f, r 1f",
        "c 53, r 1f",
        "c 43, r 0f",
        "c 11, r 1f",
        "c 10f041, r 1f",
        "c 13f041, r 1f",
        "c bf, r 1f",
        "c f34142, r f34142",
        "c 03f041,",
        "r 73,",
        "r 1f,",
        "r 11,",
        "r 97000000,",
        "r f3,"
    })
    void withNoLinkAndNoListenerOnlyCommandsAreAnswered(String frame, String answer) {
        assertThat(peer.hear(frame)).isEqualTo(answer == null ? List.of() : List.of(answer));
    }

    @Test
    void oneDMAnswersABurst() {
        assertThat(peer.hear("c 00f041", "c 02f042", "c 04f043")).containsExactly("r 0f");
    }

    @Test
    void strangersCannotKeepTheTransmitterBusy() {
        int answers = 0;
        for (int i = 0; i < 200; i++) {
            answers += peer.hear("c f3", "c f3", "c f3", "c f3").size();
        }
        assertThat(answers).isBetween(100, 260);
    }

    @Test
    void withConnectedOffNothingIsAnswered() {
        ScriptedPeer silent = new ScriptedPeer(Options.NONE.with(ConnectedOptions.FEATURE, Optional.empty()));

        assertThat(silent.hear("c 3f", "c 11", "c 13f041")).isEmpty();
        assertThat(silent.test.drops()).containsEntry("ax25.not-ui", 2L);
    }

    @Test
    void callsWithSABMUntilItsRetriesAreUsedUp() {
        assertThat(peer.call()).containsExactly("c 3f");

        assertThat(peer.after(Duration.ofMinutes(3))).hasSize(10).containsOnly("c 3f");
        assertThat(peer.events).containsExactly("TIMED_OUT: N0BBB does not answer");
    }

    @Test
    void t1StartsOnlyWhenTheFrameHasLeft() {
        peer.holdsFrames = true;
        peer.call();
        assertThat(peer.after(Duration.ofMinutes(2))).isEmpty();

        peer.letGo();

        assertThat(peer.after(Duration.ofSeconds(3))).isEmpty();
        assertThat(peer.after(Duration.ofSeconds(2))).containsExactly("c 3f");
    }

    @Test
    void t1StandsStillWhileOthersAreHeard() {
        peer.call();
        for (int i = 0; i < 10; i++) {
            assertThat(peer.hear("a2a6a8404040e0 9c608686864061 03f0" + "41".repeat(256)))
                    .isEmpty();
        }
        assertThat(peer.after(Duration.ofSeconds(10))).contains("c 3f");
    }

    @ParameterizedTest
    @ValueSource(strings = {"r 1f", "r 977f0001"})
    void fallsBackToSABMWhenSABMEIsTurnedDown(String answer) {
        ScriptedPeer modern = new ScriptedPeer(Air.version("2.2"));
        assertThat(modern.call()).containsExactly("c 7f");

        assertThat(modern.hear(answer)).containsExactly("c 3f");
    }

    @Test
    void fallsBackToSABMWhenSABMEIsIgnored() {
        ScriptedPeer modern = new ScriptedPeer(Air.version("2.2"));
        modern.call();

        assertThat(modern.after(Duration.ofMinutes(1))).startsWith("c 7f", "c 7f", "r 0f", "c 3f");
    }

    @Test
    void doesNotFallBackFromAPeerThatHasShownThatItAccepted() {
        ScriptedPeer modern = new ScriptedPeer(Air.version("2.2"));
        modern.call();
        modern.hear("c " + XID);

        assertThat(modern.after(Duration.ofMinutes(1))).hasSizeGreaterThan(3).containsOnly("c 7f");
    }

    @Test
    void offersItsParametersAfterSABME() {
        ScriptedPeer modern = new ScriptedPeer(Air.version("2.2"));
        modern.call();

        assertThat(modern.hear("r 73")).containsExactly("c " + XID);
    }

    @Test
    void afterARepeatedCallNoDataIsTakenUntilThePeerHasSeenThemAll() {
        peer.call();
        peer.next();

        assertThat(peer.hear("r 73", "c 00f041")).contains("c 11");
        peer.hear("r 73", "c 00f042", "r 11");
        peer.hear("c 00f042");

        assertThat(peer.read()).isEqualTo("B");
        assertThat(peer.events).containsExactly("opened");
    }

    @Test
    void aRepeatedCallGetsTheUAAndTheGreetingAgain() {
        peer.listen().hear("c 3f");
        assertThat(peer.say("A")).containsExactly("c 10f041");

        assertThat(peer.hear("c 3f")).containsExactly("r 73", "c 10f041");
        assertThat(peer.events).containsExactly("opened");
    }

    @Test
    void aCallerThatMissedTheUAsAndFallsBackKeepsItsLink() {
        peer.listen().hear("c 7f");
        assertThat(peer.say("A")).containsExactly("c 0001f041");

        assertThat(peer.hear("c 3f")).containsExactly("r 73", "c 10f041");
        assertThat(peer.events).containsExactly("opened");
    }

    @Test
    void aCallOnALinkInUseEndsItAndOpensAnother() {
        peer.listen().hear("c 3f", "c 10f041");

        assertThat(peer.hear("c 3f")).containsExactly("r 73");
        assertThat(peer.events).containsExactly("opened", "RESET: N0BBB started the link afresh", "opened");
    }

    @Test
    void callsThatCrossOpenOneLink() {
        peer.call();

        assertThat(peer.hear("c 3f")).containsExactly("r 73");
        peer.hear("r 73");

        assertThat(peer.events).containsExactly("opened");
    }

    @Test
    void parametersMayBeAgreedBeforeTheCall() {
        peer.listen();

        assertThat(peer.hear("c bf82800007 06020080 080102"))
                .singleElement()
                .asString()
                .contains("06020080080102");
        peer.hear("c 7f", "r 0100");

        assertThat(peer.say("A".repeat(100))).hasSize(2).allMatch(frame -> frame.endsWith("f0" + "41".repeat(16)));
    }

    @Test
    void answersThroughTheDigipeatersInReverseOnceTheLastHasRepeated() {
        peer.listen();
        String ends = "9c6082828240e2 9c608484844060";

        assertThat(peer.hear(ends + "886240404040e0 88644040404061 3f")).isEmpty();
        assertThat(peer.hear(ends + "886240404040e0 886440404040e1 3f"))
                .containsExactly("9c608484844060" + "9c6082828240e2" + "88644040404060" + "88624040404061" + "73");
    }

    @Test
    void aCallForIPIsTakenFromAStationThatHasSentARP() {
        List<String> packets = new ArrayList<>();
        peer.ax25.xOpenEnable(0xcc, (ends, packet) -> packets.add(ends.remote() + " " + packet));
        assertThat(peer.hear("c 3f")).containsExactly("r 1f");

        peer.hear("c 03cd00");
        assertThat(peer.hear("c 3f")).containsExactly("r 73");
        assertThat(peer.hear("c 00cc4501", "c 0208 81cc45", "c 1408 0002")).containsExactly("r 71");

        assertThat(packets).containsExactly("N0BBB 4501", "N0BBB 4502");
    }

    @Test
    void noMoreLinksAreTakenThanMaxLinks() {
        ScriptedPeer small = new ScriptedPeer(Options.NONE.with(
                ConnectedOptions.FEATURE, Optional.of(Options.NONE.with(ConnectedOptions.MAX_LINKS, 1))));
        small.listen().hear("c 3f");

        assertThat(small.hear("9c6082828240e2 9c608686864061 3f"))
                .singleElement()
                .asString()
                .endsWith("1f");
    }

    @Test
    void aCallsignServedHereIsReachedWithoutTransmitting() {
        Talker called = Talker.answering(1, 50_000);
        Talker caller = Talker.calling(2, 50_000);
        peer.links().serve(Callsign.parse("N0BBS"), link -> called);

        peer.links().connect(Callsign.parse("N0BBS"), caller);

        assertThat(peer.after(Duration.ofSeconds(1))).isEmpty();
        assertThat(List.of(caller, called)).allMatch(end -> end.closed).allSatisfy(Talker::check);
    }

    @Test
    void refusesACallThatCannotBeMade() {
        assertThatThrownBy(() -> peer.links().connect(US, peer)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> peer.links().connect(Callsign.CQ, peer)).isInstanceOf(BadInputException.class);
    }

    @Test
    void aCallIsNotAnsweredAgainWhileItsUAMayStillBeInTheTNC() {
        peer.holdsFrames = true;
        peer.listen().hear("c 3f");
        peer.after(Duration.ofSeconds(10));

        assertThat(peer.hear("c 3f")).isEmpty();
    }

    @Test
    void aCallFromTheCalledStationDoesNotMakeDataGoTwice() {
        peer.call();
        peer.hear("r 73");
        peer.say("A");

        assertThat(peer.hear("c 3f")).containsExactly("r 1f");
        assertThat(peer.events).containsExactly("opened", "RESET: N0BBB started the link afresh");
    }

    @Test
    void aCallThatInterruptsTheFirstPollIsFollowedByAnother() {
        peer.call();
        peer.next();
        peer.hear("r 73");

        assertThat(peer.hear("c 3f")).containsExactly("r 73", "c 11");
    }

    @Test
    void anFRMRInAnswerToXIDLeavesTheDefaults() {
        ScriptedPeer modern = new ScriptedPeer(Air.version("2.2"));
        modern.call();
        modern.hear("r 73");

        assertThat(modern.hear("r 97bf0001")).isEmpty();
        assertThat(modern.say("A")).containsExactly("c 0001f041");
    }

    @Test
    void aServedCallsignTakesNoCallFromItself() {
        peer.links().serve(ScriptedPeer.PEER, link -> peer);

        assertThat(peer.hear("9c6084848440e0 9c608484844060 886240404040e1 3f")).isEmpty();
    }

    @Test
    void aPeerThatCallsAfreshIsNotKeptOutByItsOwnOldLink() {
        ScriptedPeer small = new ScriptedPeer(Options.NONE.with(
                ConnectedOptions.FEATURE, Optional.of(Options.NONE.with(ConnectedOptions.MAX_LINKS, 1))));
        small.listen().hear("c 3f", "r 01");

        assertThat(small.hear("c 3f")).containsExactly("r 73");
    }

    @Test
    void aCallOnAnInterfaceThatIsDownFailsAtOnce() {
        peer.ax25.xControl(Controls.SET_ENABLED.with(false));

        assertThat(peer.call()).isEmpty();
        assertThat(peer.events).singleElement().asString().contains("the interface is down");
    }

    @Test
    void theAnswerToARepeatedDISCDoesNotRefuseTheNextCall() {
        peer.call();
        peer.hear("r 73");
        peer.link.close();
        peer.next();
        peer.next();
        peer.hear("r 73");

        peer.call();
        peer.hear("r 1f", "r 73");

        assertThat(peer.events).containsExactly("opened", "closed", "opened");
    }
}
