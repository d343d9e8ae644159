package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays what fuzzing has found, and mutates each target's seeds briefly. */
class FuzzReplayTest {
    private static final Path FINDINGS = Path.of("src/test/resources/fuzz");
    private static final int MUTATIONS = 100;

    static Set<String> targets() {
        return FuzzTarget.all().keySet();
    }

    @Test
    void theSeedsOfTheReliableHopReachItsBundles() {
        assertThat(Stream.concat(PacketFuzzTarget.arqAlone().stream(), PacketFuzzTarget.meshBursts().stream()))
                .allSatisfy(target -> assertThat(target.play(target.seeds().get(0)))
                        .filteredOn(counter -> counter.scope().layer().equals("arq")
                                && counter.name().equals("packets-received"))
                        .singleElement()
                        .satisfies(received -> assertThat(received.value()).isGreaterThanOrEqualTo(4)));
    }

    @Test
    void theSeedsOfTCPReachItsApplication() {
        TCPFuzzTarget target = new TCPFuzzTarget();
        assertThat(target.seeds())
                .allSatisfy(seed -> assertThat(target.play(seed)).isGreaterThanOrEqualTo(1500));
    }

    @ParameterizedTest
    @MethodSource("targets")
    void nothingThrows(String name) throws IOException {
        FuzzTarget target = FuzzTarget.all().get(name);
        List<byte[]> seeds = target.seeds();
        assertThat(seeds).isNotEmpty().anySatisfy(seed -> assertThat(seed).hasSizeGreaterThan(80));
        for (File finding :
                Objects.requireNonNullElse(FINDINGS.resolve(name).toFile().listFiles(), new File[0])) {
            assertThatCode(() -> target.run(Files.readAllBytes(finding.toPath())))
                    .as("%s", finding)
                    .doesNotThrowAnyException();
        }
        Random random = new Random(1);
        for (int i = 0; i < MUTATIONS; i++) {
            byte[] input = seeds.get(i % seeds.size()).clone();
            input[random.nextInt(input.length)] = (byte) random.nextInt();
            assertThatCode(() -> target.run(input)).as("mutation %d", i).doesNotThrowAnyException();
        }
    }
}
