package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.node.file.LineReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** Commands from a pipe or a file, in any encoding and with any line end that a node file may have. */
final class PipedInput implements LineInput {
    /** Room for the largest datagram as text. */
    static final int LONGEST_LINE = 1 << 17;

    private final LineReader lines;
    private final Output out;

    PipedInput(InputStream in, Output out) {
        this.lines = new LineReader(in, "standard input", LONGEST_LINE);
        this.out = out;
    }

    /** An input that cannot be read, as under nohup, has ended. */
    @Override
    public Optional<String> readLine() {
        out.flush();
        try {
            return lines.next();
        } catch (IOException e) {
            return Optional.empty();
        }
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
}
