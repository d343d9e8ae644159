package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.ax25.Callsign;
import io.pixstack.it.Child;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default mesh as an operator meets it: three stations in a line, from node files. */
class BurstMeshLabTest {
    private static final String KISS = "{kiss: {tcp: '127.0.0.1:8001', air-rate: 9600}}, ";
    private static final String AUTH = "{auth: {key: a long phrase that only the club knows}}";

    @TempDir
    Path folder;

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @CsvSource({"n2, 2", "n2, 30", "n2, 180", "n3, 2", "n3, 30", "n3, 180"})
    void aRestartInTheMiddleOfABurstRepeatsNothingAndLosesNothingUncounted(String node, int secondsOff) {
        for (int seed = 1; seed <= 3; seed++) {
            try (Lab lab = Lab.load(line(number -> KISS + mesh(number), traffic("1s")), seed)) {
                lab.runFor(Duration.ofMillis(40_000 + 7_300 * seed));
                lab.stop(node);
                lab.runFor(Duration.ofSeconds(secondsOff));
                lab.start(node);
                long before = lab.results().total().delivered();

                LabResults.Traffic total = lab.run().total();

                assertThat(total.duplicates()).as("seed %d: %s", seed, total).isZero();
                assertThat(total.inFlight()).as("seed %d: %s", seed, total).isZero();
                assertThat(total.drops().keySet()).noneMatch(reason -> reason.startsWith("radio."));
                assertThat(total.delivered() + total.dropped()).isEqualTo(total.sent());
                assertThat(total.delivered()).as("seed %d: %s", seed, total).isGreaterThan(before + 10);
            }
        }
    }

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @ValueSource(strings = {AUTH, "{impair: {loss: 10%, duplicate: 10%, seed: 1}}", "{impair: {loss: 10%}}, " + AUTH})
    void filtersMayLieUnderTheMesh(String filters) {
        everythingArrivesInBursts(line(number -> KISS + filters + ", " + mesh(number), traffic("15s")));
    }

    @Test
    void theMeshRunsOverAXUDP() {
        IntFunction<String> axudp = number -> "{axudp: {listen: '127.0.0.1:1000%d', neighbors: [%s]}}, "
                .formatted(number, number == 2 ? "'127.0.0.1:10001', '127.0.0.1:10003'" : "'127.0.0.1:10002'");

        everythingArrivesInBursts(line(number -> axudp.apply(number) + mesh(number), traffic("1s")));
    }

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @ValueSource(strings = {AUTH + ", arq", "arq, " + AUTH})
    void authsGreetingsAndTheReliableHopKeepApart(String layers) {
        try (Lab lab = Lab.load(line(number -> "{ethernet: {device: eth0}}, " + layers, ""))) {
            lab.runFor(Duration.ofMinutes(1));

            assertThat(lab.command("n1", "ping 10.44.0.2 --size 1400").lines())
                    .anyMatch(line -> line.contains("3 received"));
            assertThat(lab.command("n2", "stats").lines()).noneMatch(line -> line.matches(".*(replay|malformed).*"));
        }
    }

    @Test
    void showArqListsWhatWaitsForEachNeighbor() {
        try (Lab lab = Lab.load(line(number -> KISS + mesh(number), ""))) {
            lab.command("n1", "ping 10.44.0.3");
            lab.runFor(Duration.ofMinutes(1));
            assertThat(words(lab.command("n2", "show arq").lines()))
                    .contains("interface neighbor state packets bytes failures held-for")
                    .anyMatch(row -> row.startsWith("link N0CALL-1 idle 0 0 0"))
                    .anyMatch(row -> row.startsWith("link N0CALL-3 idle 0 0 0"));

            lab.command("n2", "ping 10.44.0.3");
            lab.runFor(Duration.ofMinutes(1));
            lab.stop("n3");
            var unused = lab.console("n2").run("send 10.44.0.3 hello", line -> {});

            assertThat(words(lab.command("n2", "show arq").lines()))
                    .anyMatch(row -> row.matches("link N0CALL-3 (waiting|polled) 1 [1-9]\\d* 0.*"));
        }
    }

    @Test
    void monitorAndDecodeShowTheBurstsAndWhatIsInThem() throws IOException {
        Path capture = folder.resolve("mesh.pcapng");
        List<String> monitored = new ArrayList<>();
        try (OutputStream out = Files.newOutputStream(capture);
                Lab lab = Lab.load(line(number -> KISS + mesh(number), ""))) {
            lab.captureTo(out);
            var unused = lab.console("n2").run("monitor", monitored::add);
            lab.command("n1", "ping 10.44.0.3 --count 1");
            lab.command("n1", "ping 10.44.0.3 --count 1 --size 1400");
            Callsign.TYPE
                    .narrow(lab.stack("n1").interfaces().get(0).link())
                    .orElseThrow()
                    .xOpen(new Participants<>(Callsign.parse("N0CALL-1"), Callsign.QST, 0xf0))
                    .xPush(Message.allocate(200));
            lab.runFor(Duration.ofMinutes(1));
        }
        String decoded = Child.run(Duration.ofMinutes(2), Project.pixstack("decode", capture))
                .output();

        assertThat(List.of(String.join("\n", monitored), decoded)).allSatisfy(text -> assertThat(text)
                .contains("hop limit 8 takes bursts | DSR request", "segment 2 of 2 pid 0xF0")
                .containsPattern("N0CALL-2>N0CALL-1,N0CALL-2\\* UI pid 0xC7 \\| ARQ ack \\d+ credit")
                .containsPattern(
                        "ARQ fragment \\d+ last .* bundle of 1, 1463 bytes deflated to \\d+ \\| N0CALL-1>N0CALL-3"
                                + " packet .* DSR route \\[N0CALL-2] 0 left .* length 1428 \\| ICMP echo request"));
    }

    private static void everythingArrivesInBursts(Path file) {
        try (Lab lab = Lab.load(file)) {
            LabResults.Traffic total = lab.run().total();

            assertThat(total.delivered()).as("%s", total).isPositive().isEqualTo(total.sent());
            assertThat(total.duplicates()).isZero();
            assertThat(lab.stack("n3").counters())
                    .filteredOn(counter -> counter.scope().layer().equals("arq")
                            && counter.name().equals("packets-received"))
                    .singleElement()
                    .matches(counter -> counter.value() >= total.sent());
        }
    }

    private static List<String> words(List<String> lines) {
        return lines.stream().map(line -> line.strip().replaceAll(" +", " ")).toList();
    }

    private static String mesh(int number) {
        return "{ax25: {callsign: N0CALL-" + number + ", dsr: true}}";
    }

    private static String traffic(String every) {
        return "traffic: [{from: n1, to: n3, size: 900, every: " + every + ", start: 30s, stop: 8m}]\n";
    }

    private Path line(IntFunction<String> layers, String rest) {
        String nodes = IntStream.rangeClosed(1, 3)
                .mapToObj(number -> "  n%1$d: {interfaces: {link: {address: 10.44.0.%1$d/24, layers: [%2$s]}}}\n"
                        .formatted(number, layers.apply(number)))
                .collect(Collectors.joining());
        return Project.write(
                folder.resolve("lab.yaml"), "duration: 30m\nnodes:\n" + nodes + "links: [[n1, n2], [n2, n3]]\n" + rest);
    }
}
