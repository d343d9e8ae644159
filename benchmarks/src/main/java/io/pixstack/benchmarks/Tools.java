package io.pixstack.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the C compiler and jcmd. */
final class Tools {
    private Tools() {}

    /** Compiles one of the programs in {@code src/main/c} into a folder, and returns its path. */
    static Path compile(String name, Path folder) throws IOException, InterruptedException {
        Path program = Files.createDirectories(folder).resolve(name).toAbsolutePath();
        String source = "benchmarks/src/main/c/" + name + ".c";
        Process compiler = new ProcessBuilder("cc", "-O2", "-Wall", "-pthread", "-o", program.toString(), source)
                .inheritIO()
                .start();
        if (compiler.waitFor() != 0) {
            throw new IOException(source + " did not compile");
        }
        return program;
    }

    static String jcmd(NodeProcess node, String command) throws IOException {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        try (NodeProcess running = new NodeProcess(List.of(jcmd.toString(), Long.toString(node.pid()), command))) {
            return running.finish();
        }
    }
}
