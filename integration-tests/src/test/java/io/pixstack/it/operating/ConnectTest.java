package io.pixstack.it.operating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.node.CommandInput;
import io.pixstack.node.NodeConsole.Outcome;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.node.lab.shell.LabShell;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code connect} at 1200 bit/s in virtual time. The stations a, b and c stand in a row, and b and c each have a BBS. */
class ConnectTest {
    private static final Plugins PLUGINS = Plugins.load();
    private static final Duration AMPLE = Duration.ofMinutes(10);

    private final List<String> out = new ArrayList<>();
    private Lab lab = row("");
    private ToyBBS bbs = new ToyBBS(lab.stack("b"));

    @AfterEach
    void close() {
        lab.close();
    }

    @Test
    void theShellRunsUntilEachLineIsAnswered() {
        assertThat(shell("a connect b", "", "# q", "caf\u00e9\t\u001b[2J", "~."))
                .isEqualTo(LabShell.Outcome.SUCCEEDED);

        assertThat(out)
                .containsExactly(
                        "*** Calling N0BBB (b) from N0AAA; to leave, type ~. or Ctrl-D",
                        "*** Connected to N0BBB (b)",
                        "Hello N0AAA",
                        "bbs> ",
                        "typed: ",
                        "got []",
                        "typed: # q",
                        "got [# q]",
                        "typed: caf\u00e9\t\u001b[2J",
                        "got [caf\u00e9\t\\x1b[2J]",
                        "typed: ~.",
                        "*** Disconnected from N0BBB (b)");
        lab.runFor(AMPLE);
        assertThat(bbs.endings).containsExactly("closed");
    }

    @Test
    void noFurtherLineIsReadWhenThePeerDisconnects() {
        assertThat(shell("a connect b", "bye", "results")).isEqualTo(LabShell.Outcome.SUCCEEDED);

        assertThat(out).endsWith("typed: bye", "73", "*** Disconnected by N0BBB (b)");
    }

    @Test
    void aCallThatNobodyAnswersFailsWithTheReason() {
        assertThat(shell("a connect N0ZZZ", "hello")).isEqualTo(LabShell.Outcome.FAILED);

        assertThat(out)
                .hasSize(2)
                .last()
                .asString()
                .startsWith("*** Not connected: ")
                .contains("N0ZZZ");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"c via b", "n0ccc V N0BBB,", "--timeout=1m c via b --interface radio"})
    void aCallGoesThroughADigipeater(String words) {
        ToyBBS far = new ToyBBS(lab.stack("c"));

        assertThat(shell("a connect " + words + " --from N0AAA-7", "one")).isEqualTo(LabShell.Outcome.SUCCEEDED);

        assertThat(out.get(0)).startsWith("*** Calling N0CCC (c) via N0BBB from N0AAA-7");
        assertThat(out).contains("Hello N0AAA-7", "got [one]");
        assertThat(far.heard).containsExactly("one");
    }

    @Test
    void aCallAcrossTheMeshSaysSo() {
        lab.close();
        lab = row("dsr: true");
        bbs = new ToyBBS(lab.stack("c"));

        assertThat(shell("a connect c", "list 40")).isEqualTo(LabShell.Outcome.SUCCEEDED);

        assertThat(out).contains("*** Connected to N0CCC (c) across the mesh").containsSequence(list(40));
    }

    @Test
    void aScriptThatHasEndedGetsItsWholeAnswerInUnbrokenLines() {
        CompletableFuture<Outcome> result = script("connect b", "list 200", "x".repeat(10_000));

        assertThat(result).isCompletedWithValue(Outcome.SUCCEEDED);
        assertThat(out).containsSequence(list(200).subList(1, 200)).endsWith("*** Disconnected from N0BBB (b)");
        assertThat(bbs.heard).containsExactly("list 200", "x".repeat(10_000));
    }

    @Test
    void theSilenceThatEndsAScriptFollowsTheLink() {
        assertThat(script("connect b --timeout 1s")).as(out::toString).isCompletedWithValue(Outcome.SUCCEEDED);
        Duration brief = lab.elapsed();
        assertThat(script("connect b")).as(out::toString).isCompletedWithValue(Outcome.SUCCEEDED);

        assertThat(lab.elapsed().minus(brief.multipliedBy(2)))
                .isBetween(Duration.ofSeconds(11), Duration.ofSeconds(19));
    }

    @Test
    void timeoutSetsTheSilenceThatEndsAScript() {
        assertThat(script("connect b --timeout 5m", "one")).isCompletedWithValue(Outcome.SUCCEEDED);

        assertThat(lab.elapsed()).isBetween(Duration.ofMinutes(5), Duration.ofMinutes(6));
    }

    @Test
    void aPromptAppearsWithinSecondsOfItsFrame() {
        var unused = lab.console("a").run("connect b", out::add, new CommandInput(true, () -> {}, Runnable::run));
        while (!out.contains("Hello N0AAA") && lab.elapsed().compareTo(AMPLE) < 0) {
            lab.runFor(Duration.ofMillis(100));
        }

        lab.runFor(Duration.ofSeconds(3));

        assertThat(out).endsWith("bbs> ");
    }

    @Test
    void aLinkThatIsFullAsksForNoMoreLines() {
        CommandInput input = new CommandInput(false, () -> {}, Runnable::run);
        var unused = lab.console("a").run("connect b", out::add, input);
        int taken = 0;
        for (lab.runFor(Duration.ZERO); input.wantsLine() && taken < 10_000; lab.runFor(Duration.ZERO)) {
            input.offer(Optional.of("x".repeat(99)));
            taken++;
        }

        assertThat(taken).isBetween(1, 1000);
    }

    @Test
    void aStalledReaderHoldsThePeerBackAndLosesNothing() {
        Deque<Runnable> stalled = new ArrayDeque<>();
        CommandInput input = new CommandInput(false, () -> {}, stalled::add);
        CompletableFuture<Outcome> result = lab.console("a").run("connect b", out::add, input);
        lab.runFor(Duration.ZERO);
        input.offer(Optional.of("list 3000"));
        lab.runFor(Duration.ZERO);
        input.offer(Optional.empty());

        lab.runFor(Duration.ofHours(1));
        assertThat(out).hasSizeLessThan(20);
        for (int seconds = 0; !result.isDone() && seconds < 20_000; seconds++) {
            Optional.ofNullable(stalled.poll()).ifPresent(Runnable::run);
            lab.runFor(Duration.ofSeconds(1));
        }

        assertThat(result).isCompletedWithValue(Outcome.SUCCEEDED);
        assertThat(out).containsSequence(list(3000).subList(1, 3000));
    }

    @Test
    void aPersonCanLeaveWhileItIsStillCalling() {
        CommandInput input = new CommandInput(true, () -> {}, Runnable::run);
        CompletableFuture<Outcome> result = lab.console("a").run("connect N0ZZZ", out::add, input);
        lab.runFor(Duration.ofSeconds(5));

        input.offer(Optional.of("~."));
        lab.runFor(Duration.ZERO);

        assertThat(result).isCompletedWithValue(Outcome.FAILED);
        assertThat(out).endsWith("*** Stopped calling N0ZZZ");
    }

    @Test
    void anInterruptDisconnectsCleanly() {
        CompletableFuture<Outcome> result =
                lab.console("a").run("connect b", out::add, new CommandInput(true, () -> {}, Runnable::run));
        lab.runFor(Duration.ofMinutes(1));

        result.cancel(false);
        lab.runFor(Duration.ofMinutes(1));

        assertThat(out).endsWith("*** Disconnected from N0BBB (b)");
        assertThat(bbs.endings).containsExactly("closed");
    }

    @Test
    void aPersonCanLeaveInTheMiddleOfALongAnswer() {
        CommandInput input = new CommandInput(true, () -> {}, Runnable::run);
        CompletableFuture<Outcome> result = lab.console("a").run("connect b", out::add, input);
        lab.runFor(Duration.ofMinutes(1));
        input.offer(Optional.of("list 3000"));
        lab.runFor(Duration.ofMinutes(1));

        input.offer(Optional.empty());
        lab.runFor(Duration.ofMinutes(1));

        assertThat(out).endsWith("*** Disconnected from N0BBB (b)");
        assertThat(result).isCompletedWithValue(Outcome.SUCCEEDED);
    }

    @Test
    void aConsoleWithoutInputOnlyListens() {
        Lab.Reply reply = lab.command("a", "connect b");

        assertThat(reply.succeeded()).isTrue();
        assertThat(reply.lines().get(0)).endsWith("so it only listens");
        assertThat(reply.lines()).contains("Hello N0AAA");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "--from N0AAA-1|connect needs a callsign; write connect CALL",
                "b c|digipeaters only after 'via'",
                "b via|via needs a digipeater",
                "b --form x|did you mean '--from'?",
                "b --from|--from needs a value",
                "b --timeout soon|--timeout: ",
                "b --interface radoi|did you mean 'radio'?",
                "b via A,B,C,D,E,F,G,H,I|8",
                "a|N0AAA",
                "N0BBB-99|N0BBB-99"
            })
    void aMistakeIsRefusedWithItsCure(String words, String cure) {
        assertThatThrownBy(() -> lab.command("a", "connect " + words, out::add))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cure);
        assertThat(out).isEmpty();
    }

    @Test
    void aNodeWithTwoRadiosCallsOnTheOneThatIsNamed() {
        lab.close();
        lab = lab(
                """
                nodes:
                  a: {interfaces: {vhf: %s, uhf: %s}}
                  b: {interfaces: {radio: %s}}
                links: [{endpoints: ['a:uhf', b]}]
                """.formatted(radio("N0AAA-1", ""), radio("N0AAA-2", "").replace("8001", "8002"), radio("N0BBB", "")));
        bbs = new ToyBBS(lab.stack("b"));

        assertThat(shell("a connect N0BBB")).isEqualTo(LabShell.Outcome.FAILED);
        assertThat(out.get(0)).contains("from N0AAA-1 on vhf");
        assertThat(shell("a connect N0BBB --interface uhf")).isEqualTo(LabShell.Outcome.SUCCEEDED);
        assertThat(out).contains("Hello N0AAA-2");
    }

    /** Types a command and then its lines in the lab's shell, and notes among the output when each line is read. */
    private LabShell.Outcome shell(String command, String... lines) {
        Deque<String> typed = new ArrayDeque<>(List.of(lines));
        return new LabShell(lab, out::add).run(command, new CommandInput(true, () -> {}, Runnable::run), () -> {
            Optional<String> line = Optional.ofNullable(typed.poll());
            line.ifPresent(text -> out.add("typed: " + text));
            return line;
        });
    }

    /** Gives each line as soon as it is asked for, as a pipe into a live node does. */
    private CompletableFuture<Outcome> script(String command, String... lines) {
        Deque<String> piped = new ArrayDeque<>(List.of(lines));
        CommandInput input = new CommandInput(false, () -> {}, Runnable::run);
        CompletableFuture<Outcome> result = lab.console("a").run(command, out::add, input);
        while (!result.isDone() && lab.elapsed().compareTo(Duration.ofHours(1)) < 0) {
            if (input.wantsLine()) {
                input.offer(Optional.ofNullable(piped.poll()));
            }
            lab.runFor(Duration.ofMillis(100));
        }
        return result;
    }

    private static List<String> list(int count) {
        return IntStream.range(0, count).mapToObj(ToyBBS::listed).toList();
    }

    private static Lab row(String options) {
        return lab("""
                nodes:
                  a: {interfaces: {radio: %s}}
                  b: {interfaces: {radio: %s}}
                  c: {interfaces: {radio: %s}}
                links: [{endpoints: [a, b]}, {endpoints: [b, c]}]
                """.formatted(
                        radio("N0AAA", options),
                        radio("N0BBB", options.isEmpty() ? "digipeat: true" : options),
                        radio("N0CCC", options)));
    }

    private static String radio(String callsign, String options) {
        return "{layers: [kiss: {tcp: '127.0.0.1:8001', air-rate: 1200}, ax25: {callsign: %s, %s}]}"
                .formatted(callsign, options);
    }

    private static Lab lab(String file) {
        return Lab.of(LabFiles.parse(YAML.parse(file, "lab"), PLUGINS), PLUGINS);
    }
}
