package io.pixstack.it.connected;

import static java.util.stream.Collectors.joining;

import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import io.pixstack.it.RadioBench;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.Executable;
import org.opentest4j.TestAbortedException;

/**
 * Runs cases all at once, on one bench and one node, each on a {@link Channel} of its own. A case mostly waits for the
 * air, so many take little longer than one.
 */
final class SideBySide {
    /** What a case needs of its channel. */
    enum Need {
        DIGIPEATER,
        /** The node calls with SABME. */
        OUR_SABME,
        /** Dire Wolf calls with SABM. */
        PEERS_SABM,
        KISS_SERVER
    }

    private record Case(String name, List<Need> needs, Consumer<Channel> body) {
        boolean needs(Need need) {
            return needs.contains(need);
        }
    }

    private record Outcome(Case of, boolean fellBack, Executable verdict) {
        DynamicTest test() {
            return DynamicTest.dynamicTest(of.name(), verdict);
        }
    }

    /**
     * Dire Wolf resets a link if its repeated SABM draws a second UA, so a longer first T1 allows for a busy computer.
     * It would also give up on 2.2 after three lost tries.
     */
    private static final List<String> MODEM_SETTINGS = List.of("CDIGIPEAT 0 0", "FRACK 6", "RETRY 15", "MAXV22 15");

    private final int lossPercent;
    private final List<Case> cases = new ArrayList<>();

    SideBySide(int lossPercent) {
        this.lossPercent = lossPercent;
    }

    SideBySide add(String name, Consumer<Channel> body, Need... needs) {
        cases.add(new Case(name, List.of(needs), body));
        return this;
    }

    /** Runs every case to its end, and returns the outcomes. */
    List<DynamicTest> run(Path folder) {
        List<DynamicTest> tests = new ArrayList<>();
        SideBySide again = new SideBySide(lossPercent);
        for (Outcome outcome : runOnce(folder)) {
            // About one call in 150 loses three SABMEs or their answers.
            // It then rightly tries 2.0, which is another case.
            if (lossPercent > 0 && outcome.fellBack()) {
                again.cases.add(outcome.of());
            } else {
                tests.add(outcome.test());
            }
        }
        if (!again.cases.isEmpty()) {
            again.runOnce(folder).forEach(outcome -> tests.add(outcome.test()));
        }
        return tests;
    }

    private List<Outcome> runOnce(Path folder) {
        Peers.require("socat", "socat");
        Peers.require("ip", "iproute2");
        try (RadioBench bench = startModems()) {
            List<Channel> channels = numbers()
                    .mapToObj(n -> new Channel(bench, folder, n, cases.get(n).needs(Need.DIGIPEATER)))
                    .toList();
            // gensio and aclients resolve no address on a host that has only 127.0.0.1.
            bench.start(List.of("ip", "addr", "add", "127.0.0.2/8", "dev", "lo"))
                    .finish(AGWClient.PATIENCE);
            Child node = bench.start(Project.pixstack(
                    "run", "--no-socket", Project.write(folder.resolve("node.yaml"), describe(channels))));
            Stations.awaitUp(node, channels.size());
            List<CompletableFuture<Outcome>> outcomes = channels.stream()
                    .map(channel -> CompletableFuture.supplyAsync(
                            () -> outcome(channel, node), task -> new Thread(task, channel.stationCall()).start()))
                    .toList();
            return outcomes.stream().map(CompletableFuture::join).toList();
        }
    }

    private RadioBench startModems() {
        List<String> options = new ArrayList<>(List.of("--loss", "" + lossPercent));
        MODEM_SETTINGS.forEach(setting -> options.addAll(List.of("--config", setting)));
        numbers()
                .filter(n -> cases.get(n).needs(Need.PEERS_SABM))
                .forEach(n -> options.addAll(List.of("--config", "V20 " + Channel.clientCall(n))));
        return new RadioBench(
                9600,
                options,
                numbers()
                        .boxed()
                        .flatMap(n -> Channel.pairs(n, cases.get(n).needs(Need.DIGIPEATER)).stream())
                        .toArray(String[]::new));
    }

    private String describe(List<Channel> channels) {
        return "name: node\ninterfaces:\n"
                + channels.stream().map(this::describeInterface).collect(joining())
                + "protocols:\n  - agw: {listen: '127.0.0.1:%d'}\n".formatted(Channel.AGW_PORT)
                + channels.stream()
                        .filter(channel -> cases.get(channel.number).needs(Need.KISS_SERVER))
                        .map(channel -> "  - kiss-server: {listen: '%s', interface: radio%d}\n"
                                .formatted(channel.kissServer(), channel.number))
                        .collect(joining());
    }

    private String describeInterface(Channel channel) {
        return """
                  radio%1$d:
                    address: 10.44.%1$d.1/24
                    layers:
                      - kiss: {tcp: %2$s, air-rate: 9600}
                      - ax25: {callsign: %3$s%4$s}
                """.formatted(
                        channel.number,
                        channel.bench.tcp(channel.ourModem()),
                        channel.stationCall(),
                        cases.get(channel.number).needs(Need.OUR_SABME) ? ", connected: {version: '2.2'}" : "");
    }

    private Outcome outcome(Channel channel, Child node) {
        Case one = cases.get(channel.number);
        Executable verdict = attempt(one, channel, node);
        return new Outcome(one, channel.log().fellBackUnanswered(), verdict);
    }

    /** Runs a case, and returns what repeats its failure, if it had one. */
    private static Executable attempt(Case one, Channel channel, Child node) {
        try (channel) {
            one.body().accept(channel);
            return () -> {};
        } catch (TestAbortedException skipped) {
            return () -> {
                throw skipped;
            };
        } catch (AssertionError | RuntimeException e) {
            String evidence = "%s: %s\nOur modem:\n%s\nThe peer's modem:\n%s\nThe node:\n%s"
                    .formatted(
                            one.name(),
                            e.getMessage(),
                            channel.log(),
                            new ModemLog(Path.of(channel.bench.log(channel.peerModem()))),
                            node.transcript());
            return () -> {
                throw new AssertionError(evidence, e);
            };
        }
    }

    private IntStream numbers() {
        return IntStream.range(0, cases.size());
    }
}
