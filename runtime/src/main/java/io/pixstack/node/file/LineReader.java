package io.pixstack.node.file;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.file.Encodings;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stream's lines as they arrive, in every encoding and with every line end that a whole file may have. */
public final class LineReader {
    /** Stands for bad bytes. Unlike U+FFFD it is no character, so no text has it. */
    private static final char UNDECODABLE = 0xffff;

    private final InputStream in;
    private final String name;
    private final int longest;
    private final char[] buffer = new char[8192];
    private @Nullable Reader reader;
    private Charset charset = StandardCharsets.UTF_8;
    private int start;
    private int end;
    private int number;
    /** How many CRs have come in a row. */
    private int returns;

    private boolean inRefusedLine;

    /**
     * Reads nothing yet.
     *
     * @param name the stream's, for messages
     * @param longest how many characters a line may have
     */
    public LineReader(InputStream in, String name, int longest) {
        this.in = in;
        this.name = name;
        this.longest = longest;
    }

    /**
     * Returns the next line, without a byte-order mark, which joined files have in their middle too.
     *
     * @throws BadInputException as soon as a line is too long or is not text; the next call goes on with the line after
     */
    public Optional<String> next() throws IOException {
        return next(false);
    }

    /** Returns the next line as text to pass on: no line is a comment, and Ctrl-Z, which ends a BBS's message, is kept. */
    public Optional<String> nextText() throws IOException {
        return next(true);
    }

    /** Returns whether more than line ends has arrived after the line that was read last. It does not wait. */
    public boolean hasMore() throws IOException {
        for (int i = start; i < end; i++) {
            if (buffer[i] != '\r' && buffer[i] != '\n') {
                return true;
            }
        }
        return (reader != null && reader.ready()) || in.available() > 0;
    }

    private Optional<String> next(boolean text) throws IOException {
        int c = read();
        if (inRefusedLine) {
            while (c >= 0 && c != '\n') {
                c = read();
            }
            inRefusedLine = false;
            c = c < 0 ? c : read();
        }
        if (c < 0) {
            return Optional.empty();
        }
        number++;
        StringBuilder line = new StringBuilder();
        for (; c >= 0 && c != '\n'; c = read()) {
            inRefusedLine = true;
            check((char) c, line, text);
            if (!line.isEmpty() || (c != Encodings.BYTE_ORDER_MARK && (text || c != Encodings.DOS_END_OF_FILE))) {
                line.append((char) c);
            }
        }
        inRefusedLine = false;
        if (!text && !line.isEmpty() && line.charAt(line.length() - 1) == Encodings.DOS_END_OF_FILE) {
            line.setLength(line.length() - 1);
        }
        return Optional.of(line.toString());
    }

    /** Returns the place of the line that was read last. */
    public Location place() {
        return new Location(name, number);
    }

    private void check(char c, StringBuilder line, boolean text) {
        if (c == 0) {
            throw Encodings.zeroByte(place());
        }
        if (c == UNDECODABLE && (text || !isComment(line))) {
            throw Encodings.notValid(place(), charset);
        }
        if (line.length() == longest) {
            throw new BadInputException(
                    place(), "this line is longer than the limit of " + longest + " characters; shorten it");
        }
    }

    private static boolean isComment(StringBuilder line) {
        return line.chars().dropWhile(Character::isWhitespace).findFirst().orElse(0) == '#';
    }

    /**
     * Gives LF for each line end. A line ends at its CR, without a wait for what may follow; the CR after that is held
     * back until it is known not to be part of CR CR LF.
     */
    private int read() throws IOException {
        while (start < end || fill()) {
            char c = buffer[start];
            if (returns == 2 && c != '\n') {
                returns = c == '\r' ? 1 : 0;
                return '\n';
            }
            start++;
            boolean continues = returns > 0 && (c == '\n' || c == '\r');
            returns = c == '\r' ? returns + 1 : 0;
            if (!continues) {
                return c == '\r' ? '\n' : c;
            }
        }
        boolean heldBack = returns == 2;
        returns = 0;
        return heldBack ? '\n' : -1;
    }

    private boolean fill() throws IOException {
        if (reader == null) {
            Encodings.Detected detected = Encodings.detect(in);
            charset = detected.charset();
            reader = new InputStreamReader(
                    detected.in(),
                    charset.newDecoder()
                            .onMalformedInput(CodingErrorAction.REPLACE)
                            .replaceWith(String.valueOf(UNDECODABLE)));
        }
        start = 0;
        end = Math.max(0, reader.read(buffer));
        return end > 0;
    }
}
