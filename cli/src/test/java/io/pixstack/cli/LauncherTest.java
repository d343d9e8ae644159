package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher in a tree of its own, with scripts that stand in for Java and Maven. */
@Timeout(60)
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    @TempDir
    Path folder;

    private Path root;
    private Path source;
    private String javaOptions = "-XX:+UseG1GC *";

    @BeforeEach
    void makeTree() throws IOException {
        root = folder.toRealPath().resolve("my tree");
        script("my tree/pixstack", Files.readString(Path.of("..", "pixstack")));
        write("my tree/tools/build-if-stale.sh", Files.readString(Path.of("..", "tools", "build-if-stale.sh")));
        write("my tree/pom.xml", "");
        write("my tree/cli/pom.xml", "");
        source = write("my tree/cli/src/main/A.java", "");
        Files.createSymbolicLink(folder.resolve("link"), Path.of("my tree", "pixstack"));
        write("jdk/release", "JAVA_VERSION=\"17.0.1\"\n");
        script("jdk/bin/javac", "");
        script("jdk/bin/java", "#!/bin/sh\necho \"$$\"; printf '<%s>' \"$@\"; cat\n");
        script(
                "bin/mvn",
                "#!/bin/sh\ncat; echo noise; echo build >> builds; mkdir -p cli/target; touch cli/target/pixstack.jar\n");
    }

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    private void script(String name, String text) throws IOException {
        assertThat(write(name, text).toFile().setExecutable(true)).isTrue();
    }

    private Process start() throws IOException {
        return start("check", "a b.yaml");
    }

    private Process start(String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(folder.resolve("link").toString());
        builder.command().addAll(List.of(arguments));
        builder.environment()
                .putAll(Map.of(
                        "JAVA_HOME",
                        folder.resolve("jdk").toString(),
                        "JAVA_OPTS",
                        javaOptions,
                        "PATH",
                        folder.resolve("bin") + ":" + System.getenv("PATH")));
        return builder.redirectInput(write("input", "typed").toFile()).start();
    }

    private static Invoked finish(Process process) throws IOException, InterruptedException {
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Invoked(process.waitFor(), out, err);
    }

    private int builds() throws IOException {
        return Files.readAllLines(root.resolve("builds")).size();
    }

    private void ageTree() throws IOException {
        try (Stream<Path> all = Files.walk(root)) {
            for (Path each : all.toList()) {
                Files.setLastModifiedTime(each, FileTime.fromMillis(0));
            }
        }
    }

    @Test
    void becomesJavaWithItsArgumentsAndInputIntact() throws Exception {
        Process process = start();
        Invoked result = finish(process);

        assertThat(result.out())
                .startsWith(process.pid() + "\n")
                .endsWith("<-XX:+UseG1GC><*><-jar><" + root + "/cli/target/pixstack.jar><check><a b.yaml>typed")
                .doesNotContain("Serial");
        assertThat(result.err()).startsWith("pixstack: building");
    }

    @Test
    void buildsAgainOnlyWhenASourceChangesOrGoes() throws Exception {
        finish(start());
        assertThat(finish(start()).err()).isEmpty();
        ageTree();
        Files.writeString(source, "changed");
        finish(start());
        ageTree();
        Files.delete(source);
        finish(start());

        assertThat(builds()).isEqualTo(3);
    }

    @Test
    void buildsAgainWhenAnApplicationChanges() throws Exception {
        finish(start());
        ageTree();
        write("my tree/apps/ports/src/main/B.java", "");
        finish(start());

        assertThat(builds()).isEqualTo(2);
    }

    @Test
    void severalAtOnceBuildOnce() throws Exception {
        for (Process process : List.of(start(), start(), start())) {
            assertThat(finish(process).status()).isZero();
        }
        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void aDeadBuildersLockIsTakenOver() throws Exception {
        Files.createSymbolicLink(
                Files.createDirectory(root.resolve("target")).resolve("launcher.lock"), Path.of("99999999"));

        assertThat(finish(start()).status()).isZero();
    }

    @Test
    void aFailedBuildShowsWhyAndLeavesNoLock() throws Exception {
        script("bin/mvn", "#!/bin/sh\necho 'A.java: no'; exit 1\n");

        Invoked result = finish(start());

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("A.java: no", "the build failed");
        assertThat(root.resolve("target").toFile().list()).containsExactly("launcher.log");
    }

    @Test
    void anOldJavaIsRefusedWithWhatToInstall() throws Exception {
        write("jdk/release", "JAVA_VERSION=\"1.8.0_402\"\n");

        assertThat(finish(start()).err()).contains("is not Java 17 or later; install a JDK");
    }

    @Test
    void aCommandAfterPluginsStillGetsItsOwnOptions() throws Exception {
        assertThat(finish(start("--plugin", "lab", "--plugin=b.jar", "run")).out())
                .contains("<-Xms16m>")
                .doesNotContain("Tier");
    }

    @Test
    void aNodeOrALabWithAPageIsKeptSmall() throws Exception {
        javaOptions = "";

        assertThat(finish(start("run", "a.yaml", "--web", "80")).out())
                .contains("<-Xms16m>", "FreqInlineSize", "MaxHeapFreeRatio");
        assertThat(finish(start("lab", "--web=80")).out())
                .contains("<-Xms16m>", "FreqInlineSize")
                .doesNotContain("HugePages");
        assertThat(finish(start("run", "a.yaml")).out()).doesNotContain("FreqInlineSize");
    }

    @Test
    void flagsThatAClientVMLacksArePassedOverButNeverTheUsersOwn() throws Exception {
        assertThat(finish(start("lab")).out()).doesNotContain("IgnoreUnrecognized", "FreqInlineSize");

        javaOptions = "-Xmx64m -Da=b";

        assertThat(finish(start("lab")).out()).containsSubsequence("+IgnoreUnrecognizedVMOptions", "FreqInlineSize");
    }
}
