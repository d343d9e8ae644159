package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Commands from a pipe or a file, in UTF-8 or marked UTF-16, with any kind of line end. */
final class PipedInput implements LineInput {
    /** Room for the largest datagram as text. */
    static final int LONGEST_LINE = 1 << 17;

    private static final char BYTE_ORDER_MARK = 0xfeff;

    private final InputStream in;
    private final Output out;
    private @Nullable Reader reader;
    private boolean afterCarriageReturn;

    PipedInput(InputStream in, Output out) {
        this.in = in;
        this.out = out;
    }

    @Override
    public Optional<String> readLine() {
        out.flush();
        StringBuilder line = new StringBuilder();
        int c = read();
        if (c == '\n' && afterCarriageReturn) {
            c = read();
        }
        if (c < 0) {
            return Optional.empty();
        }
        for (; c >= 0 && c != '\n' && c != '\r'; c = read()) {
            if (line.length() <= LONGEST_LINE && !(c == BYTE_ORDER_MARK && line.isEmpty())) {
                line.append((char) c);
            }
        }
        afterCarriageReturn = c == '\r';
        if (line.length() > LONGEST_LINE) {
            throw new BadInputException("a command is longer than " + LONGEST_LINE + " characters; shorten it");
        }
        return Optional.of(line.toString());
    }

    /** An input that cannot be read, as under nohup, has ended. */
    private int read() {
        try {
            if (reader == null) {
                PushbackInputStream start = new PushbackInputStream(in);
                int first = start.read();
                if (first < 0) {
                    return first;
                }
                start.unread(first);
                reader = new BufferedReader(
                        new InputStreamReader(start, first >= 0xfe ? StandardCharsets.UTF_16 : UTF_8));
            }
            return reader.read();
        } catch (IOException e) {
            return -1;
        }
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
