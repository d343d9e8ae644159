package io.pixstack.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a test started: lines in, lines out, and an end by its own id. */
public final class Child implements AutoCloseable {
    private static final Duration TO_EXIT = Duration.ofSeconds(10);
    /** No line can be this. */
    private static final String END = "\n";

    private final Process process;
    private final Writer input;
    private final BlockingQueue<String> unread = new LinkedBlockingQueue<>();
    private final List<String> transcript = new CopyOnWriteArrayList<>();

    /** Starts a command, with its standard error mixed into its output. */
    public Child(List<String> command) {
        try {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            // What nodes store stays out of the user's home.
            builder.environment()
                    .put(
                            "XDG_STATE_HOME",
                            Path.of("target", "state").toAbsolutePath().toString());
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        input = process.outputWriter(UTF_8);
        Thread reader = new Thread(this::readOutput, "output of " + process.pid());
        reader.setDaemon(true);
        reader.start();
    }

    /** What a finished command printed, and its exit status. */
    public record Result(int status, String output) {}

    /** Runs a command with no input to its end. */
    public static Result run(Duration limit, List<String> command) {
        try (Child child = new Child(command)) {
            return child.finish(limit);
        }
    }

    public long pid() {
        return process.pid();
    }

    public void type(String line) {
        try {
            input.write(line + "\n");
            input.flush();
        } catch (IOException e) {
            throw new AssertionError("it has ended, after printing:\n" + transcript(), e);
        }
    }

    /** Reads lines until one holds the pattern, and returns the match. */
    public Matcher await(String regex, Duration limit) {
        Pattern pattern = Pattern.compile(regex);
        long deadline = System.nanoTime() + limit.toNanos();
        while (true) {
            Matcher matcher = pattern.matcher(nextLine(deadline)
                    .orElseThrow(
                            () -> new AssertionError("it ended without printing '" + regex + "':\n" + transcript())));
            if (matcher.find()) {
                return matcher;
            }
        }
    }

    /** Ends its input, and waits for it to exit. */
    public Result finish(Duration limit) {
        try {
            input.close();
            long deadline = System.nanoTime() + limit.toNanos();
            while (nextLine(deadline).isPresent()) {
                // The transcript has it.
            }
            return new Result(
                    process.onExit().get(TO_EXIT.toSeconds(), TimeUnit.SECONDS).exitValue(), transcript());
        } catch (IOException | InterruptedException | ExecutionException | TimeoutException e) {
            throw new AssertionError("it did not finish:\n" + transcript(), e);
        }
    }

    public String transcript() {
        return String.join("\n", transcript);
    }

    /** Sends SIGTERM, and SIGKILL if that is not enough. */
    @Override
    public void close() {
        process.toHandle().destroy();
        if (process.onExit()
                .completeOnTimeout(process, TO_EXIT.toSeconds(), TimeUnit.SECONDS)
                .join()
                .isAlive()) {
            kill();
        }
    }

    /** Ends it as a power cut would. */
    public void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    /** Returns the next line, or empty at the end of the output. */
    private Optional<String> nextLine(long deadline) {
        try {
            String line = unread.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (line == null) {
                throw new AssertionError("time ran out; so far it has printed:\n" + transcript());
            }
            if (line.equals(END)) {
                unread.add(END);
                return Optional.empty();
            }
            return Optional.of(line);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    private void readOutput() {
        try (BufferedReader output = process.inputReader(UTF_8)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                transcript.add(line);
                unread.add(line);
            }
        } catch (IOException e) {
            transcript.add("(" + e + ")");
        }
        unread.add(END);
    }
}
