package io.pixstack.benchmarks.ns2;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** One run that either simulator can make. */
record Scenario(Path movement, Path traffic, int seconds, int seed) {
    static final String FLOWS = "cbr-a.tcl";

    static Path movementAt(Path folder, int pause) {
        return folder.resolve("move-p" + pause + "-a.tcl");
    }

    /** Returns the classic workload at one pause time. */
    static Scenario classic(Path folder, int pause, int seconds, int seed) {
        return new Scenario(movementAt(folder, pause), folder.resolve(FLOWS), seconds, seed);
    }

    long nodes() throws IOException {
        return Files.readAllLines(movement).stream()
                .filter(line -> line.contains(" set X_ "))
                .count();
    }
}
