package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Conversation;
import io.pixstack.node.CommandInput;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Reads a console's lines for one command that takes input. If the command ends early, it keeps the lines that were meant
 * for the command from being run as commands themselves.
 */
final class CommandLines {
    private final Main main;
    private final LineInput input;
    private final CommandInput command;

    /** Whether the last line was already waiting when the one before it was read. */
    private boolean wasAhead;

    private boolean refused;
    private boolean leftOut;

    CommandLines(Main main, LineInput input, CommandInput command) {
        this.main = main;
        this.input = input;
        this.command = command;
    }

    /** Waits for the command's next line. A bad one ends the input, since going on would leave a hole in the text. */
    Optional<String> next(BooleanSupplier commandEnded) {
        wasAhead = input.isAhead();
        try {
            return input.readText(commandEnded);
        } catch (BadInputException e) {
            main.report(e);
            refused = true;
            return Optional.empty();
        }
    }

    /**
     * Passes over the rest of the command's input, once the command has ended.
     *
     * @param withdrawn what {@link LineInput#withdraw} returned when it ended
     * @return a line that was read for the command but was begun after its end, and so is the console's next command
     */
    Optional<String> finish(boolean withdrawn) {
        Optional<String> untaken = command.untaken();
        if (!command.isClaimed() || (command.hasEnded() && !refused)) {
            return Optional.empty();
        }
        if (untaken.isPresent() && withdrawn && !wasAhead) {
            return untaken;
        }
        untaken.ifPresent(this::leaveOut);
        // A script's lines belong to the command up to their end.
        // A person's do only if they were pasted or typed ahead.
        boolean more = refused || input.isAhead();
        while (more) {
            more = skipLine() && (!input.isTerminal() || input.isAhead());
        }
        return Optional.empty();
    }

    /** Returns the command's exit status, or a worse one if some of its input did not reach it. */
    int status(int ofCommand) {
        return Math.max(ofCommand, refused ? Main.BAD_INPUT : leftOut ? Main.FAILURE : Main.SUCCESS);
    }

    /** Returns whether the command's input goes on after the line. */
    private boolean skipLine() {
        try {
            Optional<String> line = input.readText(() -> false).filter(text -> !text.equals(Conversation.END));
            line.ifPresent(this::leaveOut);
            return line.isPresent();
        } catch (BadInputException alsoLeftOut) {
            return true;
        }
    }

    private void leaveOut(String line) {
        if (!leftOut && !refused && !line.isBlank()) {
            leftOut = true;
            main.report(input.located(new BadInputException(
                    input.isTerminal()
                            ? "the command had ended, so what you were typing is neither sent nor run"
                            : "the command has ended, so its input is left out from here to the next line "
                                    + Conversation.END)));
        }
    }
}
