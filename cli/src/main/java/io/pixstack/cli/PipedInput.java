package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.node.file.LineReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Commands from a pipe or a file, in any encoding and with any line end that a node file may have. */
final class PipedInput implements LineInput {
    /** Room for the largest datagram as text. */
    static final int LONGEST_LINE = 1 << 17;

    private final LineReader lines;
    private final Output out;
    private boolean ahead;

    PipedInput(InputStream in, Output out) {
        this.lines = new LineReader(in, "standard input", LONGEST_LINE);
        this.out = out;
    }

    @Override
    public Optional<String> readLine() {
        out.flush();
        return read(false);
    }

    @Override
    public Optional<String> readText(BooleanSupplier unwanted) {
        return read(true);
    }

    @Override
    public boolean isAhead() {
        return ahead;
    }

    @Override
    public Throwable located(Throwable failure) {
        return failure instanceof BadInputException refusal ? refusal.at(lines.place()) : failure;
    }

    @Override
    public void println(String line) {
        out.println(line);
        out.flush();
    }

    @Override
    public boolean isTerminal() {
        return false;
    }

    @Override
    public void onInterrupt(Runnable action) {}

    @Override
    public void close() {}

    /** An input that cannot be read, as under nohup, has ended. */
    private Optional<String> read(boolean text) {
        try {
            Optional<String> line = text ? lines.nextText() : lines.next();
            ahead = hasMore();
            return line;
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** Not every kind of file can tell, and that must not lose the line. */
    private boolean hasMore() {
        try {
            return lines.hasMore();
        } catch (IOException e) {
            return true;
        }
    }
}
