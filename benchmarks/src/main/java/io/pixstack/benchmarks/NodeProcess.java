package io.pixstack.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/** A running {@code pixstack run}, with the time at which it printed each line. */
final class NodeProcess implements AutoCloseable {
    record Line(long nanos, String text) {}

    private final Process process;
    private final Writer input;
    private final List<Line> lines = Collections.synchronizedList(new ArrayList<>());

    NodeProcess(Path pixstack, Path file) throws IOException {
        process = new ProcessBuilder(pixstack.toString(), "run", file.toString())
                .redirectErrorStream(true)
                .start();
        input = process.outputWriter(StandardCharsets.UTF_8);
        Thread reader = new Thread(this::read, "output of " + file.getFileName());
        reader.setDaemon(true);
        reader.start();
    }

    void type(String command) throws IOException {
        if (!process.isAlive()) {
            throw new IOException("a node has ended, after printing "
                    + lines().stream().map(Line::text).toList());
        }
        input.write(command + "\n");
        input.flush();
    }

    List<Line> lines() {
        return List.copyOf(lines);
    }

    List<Line> linesWith(String regex) {
        Pattern pattern = Pattern.compile(regex);
        return lines().stream()
                .filter(line -> pattern.matcher(line.text()).find())
                .toList();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private void read() {
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            output.lines().forEach(text -> lines.add(new Line(System.nanoTime(), text)));
        } catch (IOException | UncheckedIOException e) {
            lines.add(new Line(System.nanoTime(), e.toString()));
        }
    }
}
