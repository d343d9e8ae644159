package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepCommandTest {
    private static final List<String> SWEEP = List.of(
            "sweep",
            "../examples/radio-mesh.yaml",
            "--duration=5m",
            "--set=expect={}",
            "--set=events=[]",
            "--seeds=1..3",
            "--vary=links.loss=10%,100%",
            "--vary=dsr.cache=path,link");

    @TempDir
    Path folder;

    @Test
    void aRunGivesWhatTheLabGives() {
        Map<String, String> row = rows(sweep("--per-run")).get(4);
        assertThat(row)
                .containsEntry("links.loss", "10%")
                .containsEntry("dsr.cache", "link")
                .containsEntry("seed", "2");
        String json = Invoked.pixstack(
                        "lab",
                        SWEEP.get(1),
                        "--duration=5m",
                        "--seed=2",
                        "--set=events=[]",
                        "--set=links.loss=10%",
                        "--set=dsr.cache=link",
                        "--json")
                .out();
        for (String figure : List.of("delivered", "routing_bytes", "latency_mean_ms", "airtime_s")) {
            assertThat(json).containsPattern("\n  \"" + figure + "\": " + row.get(figure) + "(\\.0)?,");
        }
    }

    @Test
    void onlyASweepWithStreamsHasTheirFiguresAndItsShardsMerge() throws IOException {
        String line = "sweep ../examples/radio-line.yaml --set=expect={} --seeds=1..2 --vary=traffic.bytes=2000,900000"
                + " --duration=2m";
        Invoked whole = Invoked.pixstack(line.split(" ", -1));
        Path shards = Files.writeString(
                folder.resolve("shards.csv"),
                Invoked.pixstack((line + " --shard=2/2").split(" ", -1)).out()
                        + Invoked.pixstack((line + " --shard=1/2").split(" ", -1))
                                .out());
        Path page = folder.resolve("streams.html");

        assertThat(rows(whole).get(0)).containsEntry("bytes_delivered", "2000").containsEntry("completed_ratio", "1");
        assertThat(rows(whole).get(1)).containsEntry("completed_s", "").containsEntry("completed_ratio", "0");
        assertThat(Invoked.pixstack("sweep", "--merge", shards.toString(), "--report", page.toString())
                        .out())
                .isEqualTo(whole.out());
        assertThat(page).content().contains("Goodput (bytes/s)").doesNotContain("exchange");
        assertThat(sweep().out()).doesNotContain("goodput");
    }

    @Test
    void meansAreOverSeedsAndUndefinedFiguresStayEmpty() {
        double[] airtimes = rows(sweep("--per-run")).stream()
                .limit(3)
                .mapToDouble(row -> number(row, "airtime_s"))
                .toArray();
        double mean = DoubleStream.of(airtimes).average().orElseThrow();
        double deviation = Math.sqrt(
                DoubleStream.of(airtimes).map(each -> Math.pow(each - mean, 2)).sum() / 2);
        List<Map<String, String>> means = rows(sweep());
        assertThat(means).hasSize(4);
        assertThat(deviation).isPositive();
        assertThat(number(means.get(0), "airtime_s")).isCloseTo(mean, within(1e-6));
        assertThat(number(means.get(0), "airtime_s_ci95")).isCloseTo(4.302653 * deviation / Math.sqrt(3), within(1e-4));
        assertThat(means.get(3))
                .containsEntry("runs", "3")
                .containsEntry("delivery_ratio", "0")
                .containsEntry("latency_mean_ms", "")
                .containsEntry("latency_mean_ms_ci95", "");
    }

    @Test
    void neitherJobsNorShardsChangeAByte() throws IOException {
        Path whole = folder.resolve("whole.html");
        Path merged = folder.resolve("merged.html");
        Invoked expected = sweep("--jobs=1", "--report=" + whole);
        assertThat(expected.status()).isZero();
        assertThat(sweep("--jobs=5")).isEqualTo(expected);
        String two = save(
                "two.csv", sweep("--shard=3/3").out() + sweep("--shard=1/3").out());
        String one = save("one.csv", sweep("--shard=2/3").out());
        assertThat(Invoked.pixstack("sweep", "--merge", two, one, "--report=" + merged))
                .isEqualTo(expected);
        assertThat(merged).hasSameBinaryContentAs(whole);
        assertThat(Invoked.pixstack("sweep", "--merge", two, one, "--per-run")).isEqualTo(sweep("--per-run"));
    }

    @Test
    void aMergeNoticesWhatIsMissingDoubledForeignOrCut() throws IOException {
        String odd = save("odd.csv", sweep("--shard=1/2").out());
        String even = sweep("--shard=2/2").out();
        assertRefused(Invoked.pixstack("sweep", "--merge", odd), "6 of 12 runs are missing (2, 4, 6, 8, 10, 12)");
        assertRefused(Invoked.pixstack("sweep", "--merge", odd, odd), "odd.csv:2: run 1 is also at");
        String foreign = save(
                "foreign.csv", sweep("--shard=2/2", "--set=kiss.air-rate=9600").out());
        assertRefused(
                Invoked.pixstack("sweep", "--merge", odd, foreign), "foreign.csv:2: this run is from another sweep");
        String cut = save("cut.csv", even.substring(0, even.length() - 2));
        assertRefused(Invoked.pixstack("sweep", "--merge", odd, cut), "cut.csv:7: this line is damaged");
        assertRefused(Invoked.pixstack("sweep", "--merge", save("means.csv", sweep().out())), "not a table of runs");
        assertThat(rows(Invoked.pixstack("sweep", "--merge", odd, "--partial")))
                .extracting(row -> row.get("runs"))
                .containsExactly("2", "1", "2", "1");
    }

    @Test
    void aShardMayHaveBeenThroughASpreadsheet() throws IOException {
        String runs = sweep("--per-run").out();
        Invoked expected = Invoked.pixstack("sweep", "--merge", save("runs.csv", runs), "--per-run");
        String unquoted = ",(?=([^\"\n]*\"[^\"\n]*\")*[^\"\n]*\n)";
        List<String> forms = List.of(
                "\ufeffsep=;\r\n"
                        + runs.replaceAll(unquoted, ";")
                                .replaceAll("([0-9])\\.([0-9])", "$1,$2")
                                .replace("\n", "\r\n"),
                runs.replaceAll(unquoted, "\t"),
                runs.replaceAll(unquoted, " , "),
                runs.replace("seed,status", "Seed,STATUS").replace(",ok,", ",OK,"),
                runs.replace("\n", ",,\n") + ",,,,\n",
                runs.replace("\n", ",remark\n"),
                runs.replace(",12,\"", ",1.20E+01,\""));
        for (String form : forms) {
            assertThat(form).isNotEqualTo(runs);
            assertThat(Invoked.pixstack("sweep", "--merge", save("saved.csv", form), "--per-run"))
                    .isEqualTo(expected);
        }
    }

    @Test
    void whatASpreadsheetHasSpoiledIsRefusedWithItsCause() throws IOException {
        String odd = save("odd.csv", sweep("--shard=1/2").out());
        String even = sweep("--shard=2/2").out();
        Map<String, String> causes = Map.of(
                even.replace("\n10%,", "\n0.1,"),
                ":2: up to here the columns have more values (links.loss: 3,",
                even.replace(",2,ok,", ",1.23457E+11,ok,"),
                ":2: '1.23457E+11' in the column 'seed' has lost",
                even.replace(",2,ok,", ",2.000,ok,"),
                ":2: '2.000' in the column 'seed' is not a whole",
                even.replace(",2,ok,", ",1,ok,"),
                ":2: this run has the same values and seed",
                even.replace("links.loss,", "loss,"),
                ":2: this run's first columns",
                even.replace(",status,", ",state,"),
                ":1: this is not a table of runs: it has no column 'status'",
                "Results\n" + even,
                ":1: this is not a table of runs, or not its header");
        for (Map.Entry<String, String> each : causes.entrySet()) {
            assertRefused(
                    Invoked.pixstack("sweep", "--merge", odd, save("even.csv", each.getKey())),
                    "even.csv" + each.getValue());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--vary=dsr.max-hops=8,99  | from 1 to 62",
                "--vary=traffic.to=c,z     | traffic.to=z",
                "--vary=dsr.max-hops=1..3,2 | given twice",
                "--vary=dsr.max-hops=1,,2  | stray comma",
                "--vary=dsr.max-hops=3..1  | runs backwards",
                "--vary=size=1..99999      | limited to 100000 runs",
                "--vary=size=1..999999999999 | limited to 100000 runs",
                "--vary=dsr.cache=path     | varied twice",
                "--vary=seed=1,2           | use --seeds",
                "--vary=duration=1m,2m     | both set and varied",
                "--set=dsr.cache=link      | both set and varied",
                "--shard=0/4               | numbered from 1 to 4",
                "--jobs=0                  | from 1 to",
                "--report=../examples/radio-mesh/a.yaml/x.html | cannot be written",
                "--merge                   | runs nothing"
            })
    void refusesBeforeTheFirstRun(String argument, String cure) {
        assertRefused(sweep("--per-run", argument), cure);
    }

    @Test
    void anUnmetExpectationKeepsItsFiguresAndFailsTheSweep() {
        Invoked sweep = sweep("--set=expect.delivered=1");
        assertThat(sweep.status()).isEqualTo(Main.FAILURE);
        assertThat(sweep.err())
                .contains("run 7 (links.loss=100%, dsr.cache=path, seed 1): expected delivered at least 1");
        assertThat(rows(sweep).get(2)).containsEntry("runs", "3").containsEntry("unmet", "3");
    }

    @Test
    void aFilesNameMayHoldTheSeedAndAValue() throws IOException {
        for (int every : new int[] {1, 2}) {
            for (int seed : new int[] {1, 2}) {
                save("lab-" + every + "-" + seed + ".yaml", lab(every * seed));
            }
        }
        String pattern = folder.resolve("lab-{n}-{seed}.yaml").toString();
        assertThat(rows(Invoked.pixstack("sweep", pattern, "--vary=n=1,2", "--seeds=1..2")))
                .extracting(row -> row.get("n") + ": " + row.get("sent"))
                .containsExactly("1: 1.5", "2: 3");
        assertRefused(
                Invoked.pixstack("sweep", pattern, "--vary=n=1,2", "--seeds=1..3"),
                "lab-1-3.yaml: there is no such file");
        assertRefused(Invoked.pixstack("sweep", pattern), "add --vary n=A,B,C");
    }

    @Test
    void usersTextStaysText() throws IOException {
        List<String> names = List.of("=1+1", "@a\"b", "'<img src=x>'", "-5");
        for (String name : names) {
            save(name + ".yaml", lab(1));
        }
        String[] arguments = {
            "sweep",
            folder.resolve("{+n}.yaml").toString(),
            "--vary=+n=" + String.join(",", names),
            "--seeds=1",
            "--per-run",
            "--report=" + folder.resolve("page.html")
        };
        Invoked sweep = Invoked.pixstack(arguments);
        assertThat(rows(sweep))
                .extracting(row -> row.get("'+n"))
                .containsExactly("'=1+1", "'@a\"b", "''<img src=x>'", "-5");
        assertThat(folder.resolve("page.html"))
                .content(UTF_8)
                .contains("&lt;img")
                .doesNotContain("<img");
        assertThat(Invoked.pixstack("sweep", "--merge", save("runs.csv", sweep.out()), "--per-run"))
                .isEqualTo(sweep);
    }

    @Test
    void aReportReplacesNoInput() throws IOException {
        String lab = save("lab.yaml", lab(1));
        assertRefused(Invoked.pixstack("sweep", lab, "--report", lab), "the sweep reads this file");
        assertThat(Path.of(lab)).hasContent(lab(1));
    }

    private static String lab(int packets) {
        Path nodes = Path.of("../examples/radio-mesh").toAbsolutePath();
        return "nodes: {a: '" + nodes.resolve("a.yaml") + "', b: '" + nodes.resolve("b.yaml") + "'}\nlinks: [[a, b]]\n"
                + "traffic: {from: a, to: b, every: 10s, count: " + packets + "}\n";
    }

    private String save(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private static Invoked sweep(String... more) {
        return Invoked.pixstack(Stream.concat(SWEEP.stream(), Stream.of(more)).toArray(String[]::new));
    }

    private static void assertRefused(Invoked sweep, String cure) {
        assertThat(sweep.err()).contains(cure);
        assertThat(sweep.status()).isEqualTo(Main.BAD_INPUT);
        assertThat(sweep.out()).isEmpty();
    }

    private static double number(Map<String, String> row, String column) {
        return Double.parseDouble(requireNonNull(row.get(column)));
    }

    private static List<Map<String, String>> rows(Invoked sweep) {
        return CsvReader.builder().ofNamedCsvRecord(sweep.out()).stream()
                .map(row -> row.getFieldsAsMap())
                .toList();
    }
}
