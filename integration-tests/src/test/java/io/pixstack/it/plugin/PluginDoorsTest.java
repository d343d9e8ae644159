package io.pixstack.it.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.example.beam.BeamDecoder;
import org.example.beam.BeamLayer;
import org.example.beam.BeamMedium;
import org.example.beam.Census;
import org.example.beam.Haze;
import org.example.beam.LampFile;
import org.example.beam.LampsFile;
import org.example.beam.StampLayer;
import org.example.beam.Volley;
import org.example.beam.Who;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Packs {@code org.example.beam} into a jar, and uses it through each door of {@code ./pixstack}. */
@Execution(ExecutionMode.CONCURRENT)
class PluginDoorsTest {
    private static final Duration LIMIT = Duration.ofMinutes(2);
    private static final List<Class<?>> PLUGINS = List.of(
            BeamLayer.class,
            StampLayer.class,
            BeamDecoder.class,
            BeamMedium.class,
            Haze.class,
            Volley.class,
            LampFile.class,
            LampsFile.class,
            Who.class,
            Census.class);
    private static final String FIELD = """
        duration: 1m
        nodes: {a: a.lamp, b: b.lamp}
        field: {range: 100m, line: {spacing: 80m}}
        traffic: [{from: a, to: b, workload: {volley: {shots: 7}}}]
        """;

    @TempDir
    static Path folder;

    @BeforeAll
    static void packTheJar() throws IOException {
        Path classes = Path.of("target", "test-classes");
        Map<Class<?>, String> services = new HashMap<>();
        PLUGINS.forEach(plugin -> services.merge(plugin.getInterfaces()[0], plugin.getName() + "\n", String::concat));
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(folder.resolve("beam.jar")));
                Stream<Path> files = Files.list(classes.resolve("org/example/beam"))) {
            for (Path file : files.toList()) {
                jar.putNextEntry(new JarEntry(classes.relativize(file).toString()));
                Files.copy(file, jar);
            }
            for (Map.Entry<Class<?>, String> service : services.entrySet()) {
                jar.putNextEntry(
                        new JarEntry("META-INF/services/" + service.getKey().getName()));
                jar.write(service.getValue().getBytes(UTF_8));
            }
        }
        write("a.lamp", "lamp a 10.0.0.1/24");
        write("b.lamp", "lamp b 10.0.0.2/24");
        write("field.yaml", FIELD);
    }

    @Test
    void aLabRunsThePlugInsFormatMediumWorkloadAndObserverAndItsCaptureDecodes() {
        Path capture = folder.resolve("field.pcapng");

        String told =
                succeed("lab", folder.resolve("field.yaml"), "--pcap", capture, "--observer", "census={table: routes}");

        // 10 bytes, 28 of UDP and IP and 4 of the plug-in's take 42 ms at 8000 bit/s.
        assertThat(told)
                .contains("7 sent, 7 delivered", "mean 42ms", "census: b [[10.0.0.0/24, , eye, connected, 0]]")
                .containsPattern("census: b ip \\S+ 7");
        assertThat(succeed("decode", capture).lines())
                .hasSize(7)
                .last()
                .asString()
                .contains("a:eye  beam | stamp 7 | IPv4 10.0.0.1 > 10.0.0.2", "UDP");
    }

    @Test
    void aSweepVariesTheMediumsOptionsAndThePropagation() {
        String table = succeed(
                "sweep",
                folder.resolve("field.yaml"),
                "--seeds",
                "1",
                "--per-run",
                "--vary",
                "media.light.fog=no,yes",
                "--vary",
                "field.propagation=haze,{haze: {share: 90%}}");

        List<String> heading = List.of(table.lines().findFirst().orElseThrow().split(",", -1));
        assertThat(table.lines().skip(1).map(row -> row.split(",", -1)[heading.indexOf("delivered")]))
                .containsExactly("0", "7", "0", "0");
    }

    @Test
    void aWholeNetworkInThePlugInsFormatHasItsMediumOnALinkAndItsDialect() {
        Path file = write("pair.txt", "lamps\nlamp a 10.0.0.1/24\nlamp b 10.0.0.2/24\n");
        try (Child shell = new Child(command("lab", file, "--shell"))) {
            List.of("b who", "pingall", "cut a b", "pingall", "results").forEach(shell::type);

            assertThat(shell.finish(LIMIT).output()).containsSubsequence("I am b", "2/2 pairs", "0/2 pairs");
        }
    }

    @Test
    void aLiveNodeTakesTheSameFormatDialectAndObserver() {
        try (Child node = new Child(command("run", folder.resolve("a.lamp"), "--no-socket", "--observer", "census"))) {
            List.of("who", "send 10.0.0.1 hello").forEach(node::type);

            assertThat(node.finish(LIMIT).output())
                    .contains("I am a", "census: a [[eye, up, 10.0.0.1/24")
                    .containsPattern("census: a OUTPUT .*hello");
        }
    }

    @Test
    void mistakesNameTheirPlaceAndTheirCure() {
        Path misspelt = write("misspelt.yaml", FIELD.replace("volley", "voley"));
        Path foreign = write("foreign.yaml", FIELD.replace("to: b", "to: b, every: 1s"));
        Path bad = write("bad.lamp", "lamp a");

        Child.Result result = Child.run(LIMIT, command("check", misspelt, foreign, bad));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.output())
                .contains(
                        misspelt + ":4: unknown workload 'voley'; did you mean 'volley'?",
                        foreign + ":4: 'every' does not go with 'workload'",
                        bad + ":1: write 'lamp NAME");
    }

    private static String succeed(Object... arguments) {
        Child.Result result = Child.run(LIMIT, command(arguments));
        assertThat(result.status()).as(result.output()).isZero();
        return result.output();
    }

    private static List<String> command(Object... arguments) {
        return Project.pixstack(Stream.concat(Stream.of("--plugin", folder.resolve("beam.jar")), Stream.of(arguments))
                .toArray());
    }

    private static Path write(String name, String text) {
        return Project.write(folder.resolve(name), text);
    }
}
