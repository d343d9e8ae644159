package io.pixstack.it.dist;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The archive, unpacked in a path with a space and run through a link, by an ordinary user, on each JDK that is here. */
class DistributionTest {
    private static final Duration LIMIT = Duration.ofMinutes(2);
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    private static Path folder;
    private static Path home;
    private static Path link;

    @BeforeAll
    static void unpack(@TempDir Path temporary) throws IOException {
        folder = Files.setPosixFilePermissions(temporary, PosixFilePermissions.fromString("rwxr-xr-x"));
        String name = "pixstack-" + succeed(Project.pixstack("--version")).replaceFirst("(?s).*pixstack ", "");
        Path place = Files.createDirectory(folder.resolve("my programs"));
        succeed(List.of(
                "tar",
                "-xzf",
                Project.ROOT.resolve("cli/target/" + name + ".tar.gz").toString(),
                "-C",
                place.toString()));
        home = place.resolve(name);
        link = Files.createSymbolicLink(folder.resolve("pixstack"), folder.relativize(home.resolve("bin/pixstack")));
    }

    static Set<Path> jdks() throws IOException {
        Path own = Path.of(System.getProperty("java.home")).toRealPath();
        Set<Path> found = new TreeSet<>(Set.of(own));
        for (Path other : list(own.getParent())) {
            Path release = other.resolve("release");
            if (Files.isRegularFile(release)
                    && Files.readAllLines(release).stream()
                            .anyMatch(line -> line.matches("JAVA_VERSION=\"(1[7-9]|[2-9][0-9]).*"))) {
                found.add(other.toRealPath());
            }
        }
        return found;
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void theReadmesCommandRunsWithNoWarning(Path jdk) throws IOException {
        Matcher command =
                Pattern.compile("(?m)^\\./pixstack ([^#\\n]*)").matcher(Files.readString(home.resolve("README.md")));
        assertThat(command.find()).isTrue();
        // Any line on standard error spoils the match.
        String script = "cd \"$1\" && \"$2\" " + command.group(1) + " 2>&1 >/dev/null";
        assertThat(succeed(asUser(jdk, "-all", "sh", "-c", script, "sh", home, link)))
                .isEmpty();
    }

    /** Netty and JNA load native code, of which newer JDKs warn. */
    @ParameterizedTest
    @MethodSource("jdks")
    void aNodeRunsQuietlyWithTheOneCapabilityOfItsDropIn(Path jdk) throws IOException {
        assertThat(home.resolve("share/systemd/ethernet.conf")).content().contains("AmbientCapabilities=CAP_NET_RAW\n");
        Path state = Files.setPosixFilePermissions(
                Files.createTempDirectory(folder, "state"), PosixFilePermissions.fromString("rwxrwxrwx"));
        Path file = Project.write(state.resolve("node.yaml"), """
                interfaces:
                  lan: {address: 192.0.2.1/24, layers: [ethernet: {device: near}]}
                  wire: {address: 10.9.0.1/30, layers: [udp: {listen: "127.0.0.1:5000", neighbors: {10.9.0.2: "127.0.0.1:5001"}}]}
                """);
        try (Namespaces net = new Namespaces("node", "host")) {
            net.veth("node", "near", "host", "far");
            net.sh("host", "ip address add 192.0.2.2/24 dev far");
            Child node = net.start(
                    "node",
                    asUser(
                            jdk,
                            "-all,+net_raw",
                            "STATE_DIRECTORY=" + state,
                            "XDG_CACHE_HOME=" + state,
                            link,
                            "run",
                            file));
            node.type("ping 192.0.2.2 --count 1");
            Child.Result result = node.finish(LIMIT);
            assertThat(result.output())
                    .contains("1 packets transmitted, 1 received")
                    .doesNotContainIgnoringCase("warn");
            assertThat(result.status()).isZero();
        }
    }

    @Test
    void checkTakesALabFromAPipe() {
        String script = "cd \"$1/examples\" && cat radio-mesh.yaml | \"$2\" check /dev/stdin";
        assertThat(succeed(List.of("sh", "-c", script, "sh", home.toString(), link.toString())))
                .contains("lab of 4 nodes");
    }

    @Test
    void bashCompletesACommand() {
        // Outside a terminal, bash has no completion whose options could be set.
        String script =
                "compopt() { :; }; . \"$1\"; COMP_WORDS=(pixstack sw); COMP_CWORD=1; COMP_LINE='pixstack sw'; _complete_pixstack; echo $COMPREPLY";
        assertThat(succeed(List.of(
                        "bash",
                        "-c",
                        script,
                        "bash",
                        home.resolve("share/completion/pixstack").toString())))
                .isEqualTo("sweep");
    }

    @Test
    void theSchemasAreThoseThatTheCommandPrints() {
        for (String kind : List.of("node", "lab")) {
            assertThat(home.resolve("share/schema/" + kind + ".schema.json"))
                    .hasContent(succeed(List.of(link.toString(), "generate", kind + "-schema")));
        }
    }

    @Test
    void systemdFindsNoFaultInTheUnitWithAllItsDropIns(@TempDir Path units) throws IOException {
        String analyze = Peers.require("systemd-analyze", "systemd").toString();
        Path dropIns = Files.createDirectory(units.resolve("pixstack@.service.d"));
        for (Path file : list(home.resolve("share/systemd"))) {
            Path place = file.toString().endsWith(".conf") ? dropIns : units;
            Project.write(
                    place.resolve(file.getFileName()),
                    Files.readString(file).replace("/opt/pixstack/bin/pixstack", link.toString()));
        }
        assertThat(succeed(List.of(
                        analyze,
                        "verify",
                        "--man=no",
                        units.resolve("pixstack@hilltop.service").toString())))
                .doesNotContain("pixstack");
    }

    @Test
    void everyLibraryHasItsNotice() throws IOException {
        List<String> patterns = Pattern.compile("`([\\w-]+)\\*`")
                .matcher(Files.readString(home.resolve("share/licences/README.md")))
                .results()
                .map(match -> match.group(1))
                .toList();
        String version = home.getFileName().toString().replaceFirst("pixstack", "");
        assertThat(list(home.resolve("lib")).stream()
                        .map(jar -> jar.getFileName().toString())
                        .filter(name -> !name.endsWith(version + ".jar")))
                .as("cli/src/dist/licences/README.md names each library")
                .isNotEmpty()
                .allMatch(name -> patterns.stream().anyMatch(name::startsWith));
    }

    /** Returns a command for {@code env}, which root runs as nobody with these capabilities. */
    private static List<String> asUser(Path jdk, String capabilities, Object... command) {
        List<String> words = new ArrayList<>();
        if (ROOT) {
            words.addAll(List.of(
                    Peers.require("setpriv", "util-linux").toString(),
                    "--reuid=65534",
                    "--regid=65534",
                    "--clear-groups",
                    "--no-new-privs",
                    "--bounding-set=" + capabilities,
                    "--inh-caps=" + capabilities,
                    "--ambient-caps=" + capabilities));
        }
        words.addAll(List.of("env", "-i", "PATH=/usr/bin:/bin", "JAVA_HOME=" + jdk));
        Stream.of(command).map(Object::toString).forEach(words::add);
        return words;
    }

    private static String succeed(List<String> command) {
        Child.Result result = Child.run(LIMIT, command);
        assertThat(result.status()).as("%s%n%s", command, result.output()).isZero();
        return result.output();
    }

    private static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.toList();
        }
    }
}
