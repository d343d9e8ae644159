package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.node.CommandInput;
import java.io.ByteArrayOutputStream;
import java.util.Optional;
import java.util.concurrent.Executor;

/**
 * A command's input on the control socket. A client that can give input puts {@link #TYPED} or {@link #PIPED} before its
 * command. Both are white space, which a node that knows nothing of input strips. The node then sends {@link #REQUEST} for
 * each line that it wants, and the client answers with {@link #LINE} and the text, or with {@link #END}.
 */
final class ControlInput {
    static final char TYPED = 0x1f;
    static final char PIPED = 0x1e;
    static final char REQUEST = 'i';
    static final char LINE = 'l';
    static final char END = 'z';

    /** A character takes up to three bytes. */
    private static final int LONGEST_ANSWER = 1 + 3 * PipedInput.LONGEST_LINE;

    private final CommandInput command;
    private final ByteArrayOutputStream answer = new ByteArrayOutputStream();

    private ControlInput(CommandInput command) {
        this.command = command;
    }

    /** Returns the input of a client that offers it in its first line. */
    static Optional<ControlInput> offeredBy(String firstLine, Runnable request, Executor afterOutput) {
        boolean typed = firstLine.indexOf(TYPED) == 0;
        return typed || firstLine.indexOf(PIPED) == 0
                ? Optional.of(new ControlInput(new CommandInput(typed, request, afterOutput)))
                : Optional.empty();
    }

    CommandInput command() {
        return command;
    }

    /** Takes a byte from the client, and returns false if the line is too long. What was not asked for is ignored. */
    boolean take(byte next) {
        if (answer.size() == 0 && !command.wantsLine()) {
            return true;
        }
        if (next == '\n') {
            String line = answer.toString(UTF_8);
            answer.reset();
            command.offer(line.indexOf(LINE) == 0 ? Optional.of(line.substring(1)) : Optional.empty());
        } else {
            answer.write(next);
        }
        return answer.size() <= LONGEST_ANSWER;
    }
}
