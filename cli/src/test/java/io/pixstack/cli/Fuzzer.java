package io.pixstack.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Jazzer's way in. The property {@code pixstack.fuzz} names the target. */
public final class Fuzzer {
    private static final FuzzTarget TARGET = FuzzTarget.all().get(System.getProperty("pixstack.fuzz", ""));

    private Fuzzer() {}

    /** Loading and instrumenting the classes would otherwise count against the first input's time. */
    public static void fuzzerInitialize() throws IOException {
        for (byte[] seed : TARGET.seeds()) {
            TARGET.run(seed);
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.run(input);
    }

    /** Writes each target's seeds into a folder of its name, inside the one given. */
    public static void main(String[] arguments) throws IOException {
        for (Map.Entry<String, FuzzTarget> target : FuzzTarget.all().entrySet()) {
            Path folder = Files.createDirectories(Path.of(arguments[0], target.getKey()));
            List<byte[]> seeds = target.getValue().seeds();
            for (int i = 0; i < seeds.size(); i++) {
                Files.write(folder.resolve("seed-" + i), seeds.get(i));
            }
        }
    }
}
