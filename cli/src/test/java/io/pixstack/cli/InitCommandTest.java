package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.file.Encodings;
import io.pixstack.node.file.FileKinds;
import io.pixstack.node.file.YAML;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class InitCommandTest {
    @TempDir
    Path folder;

    @Test
    void flagsAloneAskNothingAndGiveAStationThatChecks() throws IOException {
        Invoked init = init("this is never read\n", "--callsign", "n0call-0", "--tnc", "127.0.0.1:8001");

        assertEquals("", init.err());
        assertTrue(init.out().contains("pixstack run " + file() + " --web 8080"), init.out());
        assertChecksAs(
                "node n0call\n",
                "(auto)",
                "tcp: 127.0.0.1:8001",
                "callsign: N0CALL,",
                "beacon: {",
                "protocol messages");
    }

    @Test
    void asksAgainAfterEachBadAnswer() {
        Invoked init = init("\nN0CALL-77\nN0CALL-7\nttyUSB0\nhost:0\n/dev/none\nfast\n9600\nmaybe\ny\n"
                + "x".repeat(5000) + "\nHilltop: #1\n1\n57600\n");

        assertEquals(0, init.status(), init.err());
        assertTrue(init.err().contains("too high an SSID") && init.err().contains("is not a TNC"), init.err());
        assertChecksAs("node n0call-7\n", "serial: /dev/none, speed: 57600, air-rate: 9600", "text: Hilltop: #1");
    }

    @Test
    void aPipeThatEndsEarlyLeavesTheUsualAnswersButNoCallsign() {
        assertEquals(2, init("").status());
        assertEquals(2, init("?\n".repeat(1000)).status());
        assertFalse(Files.exists(file()));

        assertEquals(0, init("N0CALL\n").status());
        assertChecksAs("tcp: 127.0.0.1:8001, air-rate: 1200", "beacon");
    }

    @Test
    void aBadFlagIsNamed() {
        Invoked init = init("", "--callsign", "N0CALL", "--tnc", "h:1", "--air-rate", "0");

        assertEquals(2, init.status());
        assertTrue(init.err().startsWith("--air-rate: '0' is not"), init.err());
        assertFalse(Files.exists(file()));
    }

    @Test
    void replacesAFileOnlyWhenForced() throws IOException {
        Files.writeString(file(), "mine");

        assertEquals(2, init("N0CALL\nyes\n").status());
        assertEquals("mine", Files.readString(file()));
        assertEquals(
                0,
                init("", "--callsign", "NULL", "--tnc", "h:1", "--no-beacon", "--force")
                        .status());
        assertChecksAs("node null\n", "callsign: NULL");
        assertFalse(Invoked.pixstack("check", file().toString()).out().contains("beacon"));
    }

    @Test
    void eachHintWorksOnceItsCommentMarkIsGone() throws IOException {
        int hints = 0;
        for (String beacon : List.of("--no-beacon", "--beacon=")) {
            init("", "--callsign", "N0CALL", "--tnc", "h:1", "--force", beacon);
            String written = Files.readString(file());
            for (String line : written.lines()
                    .filter(each -> each.matches(" +# (- )?[a-z-]+: .*"))
                    .toList()) {
                String rest = line.contains("messages") ? written.replaceFirst("(?m)^  - messages.*$", "") : written;
                Files.writeString(file(), rest.replace(line, line.replaceFirst("# ", "")));
                assertChecksAs(line.replaceFirst(" +# (- )?([a-z-]+):.*", "$2"));
                hints++;
            }
        }
        assertTrue(hints >= 6);
    }

    @Test
    void anyTextSurvivesQuoting() {
        Random random = new Random(1);
        int[] awkward =
                "\"'\\#:{}[],&*!|>%@`~- \t\r\n\0\033aN0\u0085\u00a0\u2028\u202e\ufeff\ufffd\uffff\u00e9\uD83D\uDCE1"
                        .codePoints()
                        .toArray();
        Stream.concat(
                        Stream.of("null", "~", "", "007", "/"),
                        Stream.generate(() -> random.ints(random.nextInt(8), 0, awkward.length)
                                        .mapToObj(i -> Character.toString(awkward[i]))
                                        .collect(Collectors.joining()))
                                .limit(2000))
                .forEach(text -> {
                    byte[] written = ("key: " + StationFile.scalar(text) + "  # comment\n").getBytes(UTF_8);
                    ConfigValue read = YAML.parse(Encodings.decode(written, ""), "");
                    assertEquals(
                            text,
                            OptionType.TEXT.parse(FileKinds.find(read, "key").orElseThrow()));
                });
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void listsEachSerialPortOnceByItsLastingName() throws IOException {
        for (String name : List.of("ttyUSB0", "ttyACM1", "ttyS0", "tty1", "null")) {
            Files.createFile(folder.resolve(name));
        }
        Path byId = Files.createDirectories(folder.resolve("serial/by-id"));
        Path tnc = Files.createSymbolicLink(byId.resolve("usb-tnc"), Path.of("../../ttyUSB0"));
        Files.createSymbolicLink(byId.resolve("usb-gone"), Path.of("../../ttyUSB7"));

        assertEquals(List.of(tnc, folder.resolve("ttyACM1")), SerialPortNames.in(folder));
    }

    private Path file() {
        return folder.resolve("station.yaml");
    }

    private Invoked init(String input, String... flags) {
        return Invoked.withInput(
                input.getBytes(UTF_8),
                Stream.concat(Stream.of("init", file().toString()), Stream.of(flags))
                        .toArray(String[]::new));
    }

    private void assertChecksAs(String... phrases) {
        Invoked check = Invoked.pixstack("check", file().toString());
        assertEquals("", check.err());
        for (String phrase : phrases) {
            assertTrue(check.out().contains(phrase), check.out());
        }
    }
}
