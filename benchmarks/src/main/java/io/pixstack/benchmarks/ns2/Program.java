package io.pixstack.benchmarks.ns2;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Another program, run to its end. */
final class Program {
    /** What it printed, and its wall time. */
    record Ended(String output, double seconds) {}

    private static final Duration PATIENCE = Duration.ofHours(1);
    private static final int LAST_CHARACTERS = 1000;

    private Program() {}

    static Ended run(ProcessBuilder program) throws IOException, InterruptedException {
        Path out = scratchFile(".out");
        Path err = scratchFile(".err");
        try {
            long began = System.nanoTime();
            Process process = program.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            try {
                process.getOutputStream().close();
                boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
                double seconds = (double) (System.nanoTime() - began) / 1e9;
                if (!ended || process.exitValue() != 0) {
                    String said = new String(Files.readAllBytes(err), UTF_8);
                    throw new IOException(String.join(" ", program.command())
                            + (ended ? " failed:\n" : " did not end:\n")
                            + said.substring(Math.max(0, said.length() - LAST_CHARACTERS)));
                }
                return new Ended(new String(Files.readAllBytes(out), UTF_8), seconds);
            } finally {
                process.destroyForcibly();
            }
        } finally {
            Files.delete(out);
            Files.delete(err);
        }
    }

    static Path scratchFile(String ending) throws IOException {
        return Files.createTempFile(Files.createDirectories(Settings.WORK), "run-", ending);
    }
}
