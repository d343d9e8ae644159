package io.pixstack.cli;

import static io.pixstack.cli.Invoked.pixstack;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CourseFilesTest {
    private static final String INTERFACE = "interface if0 10.0.0.1/24 127.0.0.1:7000\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            localhost:7000 10.7.0.1 localhost:7001 10.7.0.2 | 15 | lnx2
            localhost:7000;localhost:7001 10.7.0.1 10.7.0.2 | 64 | lnx2
            localhost 7000;localhost 7001 10.7.0.1 10.7.0.2 | 16 | lnx3
            routing rip;neighbor 10.7.0.2 at localhost:7001 via if0 # b;interface if0 10.7.0.1/24 localhost:7000;tcp rto-min 9 | 32 | lnx4
            """)
    void eachGenerationIsKnownByItsContentWhateverItsLineEnds(String lines, int ttl, String dialect)
            throws IOException {
        for (String end : List.of("\n", "\r\n", "\r", "\r\r\n", "\n \n")) {
            Invoked checked = pixstack("check", write("a.txt", lines.replace(";", end)));

            assertThat(checked.err()).isEmpty();
            assertThat(checked.out())
                    .contains("interface if0, 10.7.0.1", "localhost:7000", "localhost:7001", dialect)
                    .containsPattern("ttl\\W+" + ttl);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a.lnx  | localhost 7000;localhost 7001 10.7.0.1                  | 2 | expected 'REMOTE-HOST PORT LOCAL-VIP REMOTE-VIP'
            a.lnx  | localhost 7000;localhost 70001 10.7.0.1 10.7.0.2        | 2 | a port from 1 to 65535
            a.lnx  | localhost 7000                                          | 1 | has no links
            a.lnx  | localhost 7001 10.7.0.1 10.7.0.2                        | 1 | cannot start a .lnx file
            a.lnx  | h:1;h:2 10.7.0.1 10.7.0.2;h:3 10.7.0.3 10.7.0.2         | 3 | 10.7.0.2 is also on line 2
            a.lnx  | interfce if0 10.0.0.1/24 h:1;routing rip                | 1 | did you mean 'interface'?
            a.lnx  | @neighbor 10.0.0.2 at h:1 via if1                       | 2 | unknown interface 'if1'
            a.lnx  | @neighbor 10.0.1.2 at h:1 via if0                       | 2 | outside 10.0.0.0/24
            a.lnx  | @routing rip;rip advertise-to 10.0.0.9                  | 3 | is not a neighbour
            a.lnx  | @route 10.1.0.0/24 via 10.9.9.9                         | 2 | 10.9.9.9
            a.lnx  | @rip periodic-update-rate soon                          | 2 | 'soon'
            a.net  | node a h;node b h;a<->b;;and so on                      | 5 | 'and so on' is neither
            a.net  | node a h;node b h;a <-> c                               | 3 | unknown node 'c'
            a.json | {"nodes": [{"name": "a",;"type": "host",;}], "networks": []} | 2 | no comma before '}'
            a.json | {"nodes": [{"name": "a",;"type": "hub"}], "networks": []}    | 2 | unknown value 'hub'
            a.json | {"nodes": [{"name": "a",;"typ": "host"}], "networks": []}    | 2 | did you mean 'type'?
            a.json | {"nodes": [{"name": "a", "type": "host"}],;"networks": [     | 2 | ends too soon
            """)
    void aMistakeGetsItsFileLineAndCause(String name, String lines, int line, String cause) throws IOException {
        for (String end : List.of("\n", "\r\r\n")) {
            String file = write(name, lines.replace("@", INTERFACE).replace(";", end));

            Invoked checked = pixstack("check", file);

            assertThat(checked.status()).isNotZero();
            assertThat(checked.err()).startsWith(file + ":" + line + ": ").contains(cause);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "localhost 7001\nlocalhost 7000 10.7.0.9 10.7.0.1",
                "localhost 7001\nlocalhost 7000 10.7.0.2 10.7.0.9",
                "localhost 7009\nlocalhost 7000 10.7.0.2 10.7.0.1",
                "localhost 7001\nlocalhost 7009 10.7.0.2 10.7.0.1",
                "localhost 7001\nlocalhost 7009 10.7.0.2 10.7.0.9",
                "localhost:7001\nlocalhost:7000 10.7.0.2 10.7.0.1"
            })
    void filesThatDisagreeGetOneWarningThatNamesBoth(String other) throws IOException {
        String a = write("a.lnx", "localhost 7000\nlocalhost 7001 10.7.0.1 10.7.0.2");
        String b = write("b.lnx", other);

        for (Invoked run : List.of(
                pixstack("check", a, b), pixstack("check", folder.toString()), pixstack("lab", folder.toString()))) {
            assertThat(run.err().lines().filter(line -> line.contains(a + ":2") && line.contains(b + ":2")))
                    .hasSize(1);
            assertThat(run.status()).isZero();
        }
    }

    @Test
    void aFolderRunsItsNodeFilesAndLeavesTheRestAlone() throws IOException {
        write("a.LNX", "127.0.0.1:7000\nfar.invalid:7001 10.7.0.1 10.7.0.2");
        write("b.txt", "far.invalid:7001\rlocalhost:7000 10.7.0.2 10.7.0.1\r");
        write("notes.txt", "Remember to try these:\nroute all packets through b");
        write("._a.lnx", "\0\5");
        write("old.net", "node x localhost");

        Invoked lab = pixstack("lab", folder.toString());

        assertThat(lab.err()).isEmpty();
        assertThat(lab.out()).contains("2 nodes", "2/2 pairs reachable");
    }

    @Test
    void aFolderWithOnlyATopologyRunsThat() throws IOException {
        write("line.net", "node a h\nnode b h\nnode c h\na<->b\nb <-> c");

        assertThat(pixstack("lab", folder.toString()).out()).contains("6/6 pairs reachable");
    }

    @Test
    void aNodeAndANetworkAreEachSentToTheRightCommand() throws IOException {
        assertThat(pixstack("run", write("n.net", "node a h\nnode b h\na<->b")).err())
                .contains("'pixstack lab'");
        assertThat(pixstack("lab", write("a.lnx", INTERFACE)).err()).contains("'pixstack run'");
    }

    @Test
    void aLabFileWrittenAsJSONIsStillALabFile() throws IOException {
        write("a.lnx", "h 1\nh 2 10.7.0.1 10.7.0.2");
        write("b.lnx", "h 2\nh 1 10.7.0.2 10.7.0.1");
        String lab = write("lab.json", "{\"nodes\": [\"a.lnx\", \"b.lnx\"], \"links\": [[\"a\", \"b\"]]}");

        assertThat(pixstack("lab", lab).out()).contains("2/2 pairs reachable");
    }

    private String write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }
}
