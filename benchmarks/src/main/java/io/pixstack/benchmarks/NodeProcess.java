package io.pixstack.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A running program, with the time at which it printed each line. */
public final class NodeProcess implements AutoCloseable {
    public record Line(long nanos, String text) {}

    private final Process process;
    private final Writer input;
    private final List<Line> lines = Collections.synchronizedList(new ArrayList<>());

    private final Thread reader;

    NodeProcess(List<String> command) throws IOException {
        process = new ProcessBuilder(command).redirectErrorStream(true).start();
        input = process.outputWriter(StandardCharsets.UTF_8);
        reader = new Thread(this::read, "output of " + process.pid());
        reader.setDaemon(true);
        reader.start();
    }

    public void type(String command) throws IOException {
        if (!process.isAlive()) {
            throw new IOException("a node has ended, after printing "
                    + lines().stream().map(Line::text).toList());
        }
        input.write(command + "\n");
        input.flush();
    }

    /** Ends its input, waits for it to exit, and returns all that it has printed. */
    String finish() throws IOException {
        input.close();
        try {
            reader.join();
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
        return lines().stream().map(Line::text).collect(Collectors.joining("\n"));
    }

    /** Waits for it to exit and for the last of its output. False if that takes longer than the limit. */
    public boolean endsWithin(Duration limit) throws InterruptedException {
        if (!process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS)) {
            return false;
        }
        reader.join(limit.toMillis());
        return true;
    }

    long pid() {
        return process.pid();
    }

    /** Waits, for at most two minutes, for a line that holds a pattern. */
    public Line await(String regex) throws IOException, InterruptedException {
        for (int tries = 0; linesWith(regex).isEmpty(); tries++) {
            if (tries == 12_000 || !reader.isAlive()) {
                throw new IOException("a node did not print '" + regex + "', but "
                        + lines().stream().map(Line::text).toList());
            }
            Thread.sleep(10);
        }
        return linesWith(regex).get(0);
    }

    public List<Line> lines() {
        return List.copyOf(lines);
    }

    public List<Line> linesWith(String regex) {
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
