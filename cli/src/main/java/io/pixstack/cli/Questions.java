package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Asks questions on standard error, and reads one line of standard input for each answer. */
final class Questions {
    /** A pipe that only repeats itself must not be asked for ever. */
    private static final int ATTEMPTS_FROM_A_PIPE = 10;

    private final Main main;
    private final LineInput input;
    private final boolean typed;

    Questions(Main main) {
        this.main = main;
        input = new PipedInput(main.in(), main.out());
        typed = main.isTyped();
    }

    /**
     * Asks until an answer is taken. A pipe that has ended gives blank answers; a person who ends the input wants to leave.
     *
     * @param usual what a blank answer stands for
     * @param flag the flag that answers the question, for the refusal of an input that has ended
     * @param take refuses an answer with {@link BadInputException}
     */
    void ask(String question, String usual, String flag, Consumer<String> take) {
        for (int attempt = 1; ; attempt++) {
            boolean ended = false;
            try {
                Optional<String> line = read(question + (usual.isEmpty() ? "" : " [" + usual + "]") + ": ");
                ended = line.isEmpty();
                if (ended && typed) {
                    break;
                }
                take.accept(
                        line.map(String::strip).filter(text -> !text.isEmpty()).orElse(usual));
                return;
            } catch (BadInputException e) {
                if (ended) {
                    break;
                }
                main.complain(Text.escape(String.valueOf(e.getMessage())));
                if (!typed && attempt == ATTEMPTS_FROM_A_PIPE) {
                    break;
                }
            }
        }
        throw new BadInputException("nothing was written, for want of an answer; give one, or add " + flag);
    }

    boolean confirm(String question, boolean usual, String flag) {
        AtomicBoolean yes = new AtomicBoolean();
        ask(question, usual ? "yes" : "no", flag, answer -> yes.set(isYes(answer)));
        return yes.get();
    }

    private Optional<String> read(String prompt) {
        main.prompt(prompt);
        Optional<String> line = Optional.empty();
        try {
            line = input.readLine();
            return line;
        } finally {
            // Only a terminal shows the answer and its line end.
            if (!typed || line.isEmpty()) {
                main.complain(Text.escape(line.orElse("")));
            }
        }
    }

    private static boolean isYes(String answer) {
        return switch (answer.toLowerCase(Locale.ROOT)) {
            case "y", "yes" -> true;
            case "n", "no" -> false;
            default -> throw new BadInputException("answer yes or no");
        };
    }
}
