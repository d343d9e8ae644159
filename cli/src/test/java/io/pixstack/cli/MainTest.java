package io.pixstack.cli;

import static io.pixstack.cli.Invoked.pixstack;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class MainTest {
    @TempDir
    Path folder;

    /** A modem that takes the connection and says nothing. */
    private ServerSocket modem;

    private String node;

    @BeforeEach
    void writeNodeFile() throws IOException {
        modem = new ServerSocket(0, 10, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
        node = Files.writeString(folder.resolve("hill.yaml"), """
                interfaces:
                  radio:
                    address: 10.44.0.1/24
                    layers:
                      - kiss: {tcp: 127.0.0.1:%d}
                      - ax25: {callsign: n0call-1}
                """.formatted(modem.getLocalPort()))
                .toString();
    }

    @AfterEach
    void closeModem() throws IOException {
        modem.close();
    }

    private Invoked run(String script) {
        return Invoked.withInput(script.getBytes(UTF_8), "run", node);
    }

    @Test
    void helpFitsAScreenAndALayersOptionsAreOneCommandAway() {
        Invoked help = pixstack("--help");

        assertThat(help.status()).isZero();
        assertThat(help.out())
                .contains("decode", " kiss", " ip")
                .isEqualTo(pixstack("help").out());
        assertThat(help.out().lines()).hasSizeLessThanOrEqualTo(24).allMatch(line -> line.length() <= 80);
        assertThat(pixstack("help", "kiss", "ax25", "ip").out())
                .contains("  kiss: ", "    air-rate (", "      max-hops (", "  ip: ")
                .startsWith(pixstack("--help", "kiss").out());
        assertThat(pixstack("help", "layers").out()).contains("  kiss: ").doesNotContain("air-rate");
        assertThat(pixstack("help", "run")).isEqualTo(pixstack("run", "--help"));
        assertThat(pixstack("help", "kis").err()).contains("did you mean 'kiss'?");
        assertThat(pixstack("run", "--help").out()).contains("--no-console").doesNotContain("air-rate");
        assertThat(pixstack("--version").out()).startsWith("pixstack ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                     | name a command
            rnu                    | did you mean 'run'?
            run --verbos           | did you mean '--verbose'?
            run                    | run needs a node file
            run a.yaml --config b  | run takes one node file
            run absent.yaml        | absent.yaml: there is no such file
            check                  | FILE
            decode .               | this is a folder
            """)
    void aBadCommandLineGetsItsCureAndStatusTwo(String line, String message) {
        Invoked result = pixstack(line.isEmpty() ? new String[0] : line.split(" ", -1));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains(message).doesNotContain("\tat ");
    }

    @Test
    void checkGoesOnAfterABadFile() throws IOException {
        Path bad = Files.writeString(
                folder.resolve("bad.yaml"), Files.readString(Path.of(node)).replace("n0call-1", "n0call-16"));

        Invoked result = pixstack("check", bad.toString(), node);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).startsWith(bad + ":6: ").hasLineCount(1);
        assertThat(result.out()).startsWith(node + ": ok\nnode hill\n").contains("callsign: N0CALL-1");
    }

    @Test
    void checkTakesLabFilesAndFindsTheirMistakes() throws IOException {
        Path lab = folder.resolve("lab.yaml");
        String other = "{interfaces: {radio: {layers: [kiss: {serial: /dev/ttyS0}, ax25: {callsign: N0CALL-2}]}}}";
        String text = "nodes: {a: hill.yaml, b: " + other + "}\nlinks:\n  - endpoints: [a:radio, b:radio]\n";

        assertThat(pixstack("check", Files.writeString(lab, text).toString()).out())
                .contains("lab of 2 nodes, 1 link,", "node b\n");
        Files.writeString(lab, text.replace("b:radio", "b:raido"));
        assertThat(pixstack("check", lab.toString()).err()).startsWith(lab + ":3: ");
        assertThat(pixstack("run", lab.toString()).err()).contains("this is a lab file");
    }

    @Test
    void aScriptWaitsForTheModemAndEachCommandFinishesBeforeTheNext() {
        Invoked result = run("li\nping hill --count 2 --interval 10ms\ndown radio\nq\nup radio\n");

        assertThat(result.out())
                .containsSubsequence("radio      up", "2 packets transmitted, 2 received")
                .endsWith("radio is down\n");
        assertThat(result.status()).isZero();
    }

    @Test
    void aScriptGoesOnAfterAMistakeAndHasTheStatusOfItsLastCommand() {
        assertThat(run("pnig\ndown radio"))
                .isEqualTo(new Invoked(
                        0, "radio is down\n", "standard input:1: unknown command 'pnig'; did you mean 'ping'?\n"));
        assertThat(run("li\npnig\n\n# done\n").status()).isEqualTo(2);
        assertThat(run("ping 192.0.2.1 --count 1 --timeout 10ms\n").status()).isEqualTo(1);
    }

    @Test
    void aScriptMayComeFromWindows() {
        for (byte[] script : List.of(
                "\ufeffdown radio\r\n".getBytes(UTF_8), "\ufeffdown radio\r\n".getBytes(StandardCharsets.UTF_16LE))) {
            assertThat(Invoked.withInput(script, "run", "--config", node))
                    .isEqualTo(new Invoked(0, "radio is down\n", ""));
        }
    }

    @Test
    void anOverlongLineLosesOnlyItself() {
        Invoked result = run("x".repeat(2 * PipedInput.LONGEST_LINE) + "\ndown radio\n");

        assertThat(result.err()).startsWith("standard input:1: this line is longer than");
        assertThat(result.out()).isEqualTo("radio is down\n");
    }

    @Test
    void anEmptyInputStopsTheNodeWithAHint() {
        assertThat(run("").err()).contains("--no-console");
    }

    @ParameterizedTest
    @ValueSource(strings = {"run", "check"})
    void aClosedPipeEndsQuietly(String command) {
        OutputStream closed = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                throw new IOException("Broken pipe");
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();

        int status = new Main(
                        new ByteArrayInputStream("li\nli\n".getBytes(UTF_8)), closed, new PrintStream(err, true, UTF_8))
                .execute(command, node);

        assertThat(status).isZero();
        assertThat(err.toString(UTF_8)).isEmpty();
    }

    @Test
    void checkShowsARateThatItAssumes(@TempDir Path place) throws IOException {
        Path file = Files.writeString(
                place.resolve("n.yaml"),
                "interfaces: {a: {layers: [kiss: {serial: a}]}, b: {layers: [kiss: {serial: b, air-rate: 9600}]}}");

        assertThat(pixstack("check", file.toString()).out())
                .contains("serial: a, air-rate: 1200 (assumed)\n", "serial: b, air-rate: 9600\n");
    }
}
