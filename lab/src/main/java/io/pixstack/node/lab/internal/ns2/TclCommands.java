package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The commands of a scenario file, one at a time, so that a file of any size takes little memory. */
final class TclCommands {
    private static final String DISTANCE = "$god_ set-dist ";
    private static final String TIMED = "$ns_ at ";

    private final Reader in;
    private final String file;
    private final char[] buffer = new char[8 * ScenarioLimits.LINE_LENGTH];
    private final ArrayDeque<TclCommand> waiting = new ArrayDeque<>();
    private int start;
    private int end;
    private long total;
    private int line;
    private int returns;

    TclCommands(Reader in, String file) {
        this.in = in;
        this.file = file;
    }

    void forEach(Consumer<TclCommand> reader) throws IOException {
        for (TclCommand command = next(); command != null; command = next()) {
            reader.accept(command);
        }
    }

    /** Returns the next command, or null at the end. */
    @Nullable
    TclCommand next() throws IOException {
        while (waiting.isEmpty()) {
            String text = readLine();
            if (text == null) {
                return null;
            }
            if (!text.isEmpty() && !isDistance(text)) {
                Location location = new Location(file, line);
                waiting.addAll(TclCommand.split(continued(text), location));
            }
        }
        return waiting.poll();
    }

    /** Knows, without splitting them, the lines that make up nearly all of a large file from {@code setdest}. */
    private static boolean isDistance(String text) {
        int at = text.indexOf(DISTANCE);
        return at >= 0
                && (at == 0 || (text.startsWith(TIMED) && TclCommand.consistsOf(text, TIMED.length(), at, ". \"")))
                && TclCommand.consistsOf(text, at + DISTANCE.length(), text.length(), " \"");
    }

    private String continued(String first) throws IOException {
        String text = first;
        while (text.endsWith("\\")) {
            text = text.substring(0, text.length() - 1) + " " + Objects.requireNonNullElse(readLine(), "");
            if (text.length() > ScenarioLimits.LINE_LENGTH) {
                throw tooLong(line);
            }
        }
        return text;
    }

    private @Nullable String readLine() throws IOException {
        int length = 0;
        while (true) {
            if (start + length == end && !fill()) {
                return length == 0 ? null : take(length, 0);
            }
            char c = buffer[start + length];
            if (length == 0 && ((c == '\n' && returns > 0) || (c == '\r' && returns == 1 && isBeforeFeed()))) {
                // The rest of CR LF, or of CR CR LF, which is CR LF converted a second time.
                returns = c == '\n' ? 0 : 2;
                start++;
            } else if (c == '\n' || c == '\r') {
                returns = c == '\r' ? 1 : 0;
                return take(length, 1);
            } else if (c == 0) {
                throw new BadInputException(
                        new Location(file, line + 1),
                        "this is not a text file: it holds a zero byte; is it the right one?");
            } else if (++length > ScenarioLimits.LINE_LENGTH) {
                throw tooLong(line + 1);
            }
        }
    }

    private boolean isBeforeFeed() throws IOException {
        return (start + 1 < end || fill()) && buffer[start + 1] == '\n';
    }

    private String take(int length, int ending) {
        String text = length == 0 ? "" : new String(buffer, start, length);
        start += length + ending;
        line++;
        return text;
    }

    private boolean fill() throws IOException {
        System.arraycopy(buffer, start, buffer, 0, end - start);
        end -= start;
        start = 0;
        int count = in.read(buffer, end, buffer.length - end);
        if (count < 0) {
            return false;
        }
        end += count;
        total += count;
        if (total >= ScenarioLimits.FILE_BYTES) {
            throw new BadInputException(
                    new Location(file, 0),
                    "this file is larger than the limit of " + (ScenarioLimits.FILE_BYTES >> 30)
                            + " GiB; remove its $god_ lines");
        }
        return true;
    }

    private BadInputException tooLong(int number) {
        return new BadInputException(
                new Location(file, number),
                "this line is longer than the limit of " + ScenarioLimits.LINE_LENGTH
                        + " characters; is it the right file?");
    }
}
