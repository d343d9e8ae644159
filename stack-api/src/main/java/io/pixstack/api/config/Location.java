package io.pixstack.api.config;

import io.pixstack.api.util.Text;
import java.util.function.Supplier;

/**
 * A place in a user's file.
 *
 * @param line counted from 1, or 0 for the file as a whole
 */
public record Location(String file, int line) {
    /** The place of a value that came from a program or the console. */
    public static final Location NOWHERE = new Location("", 0);

    /** Returns a message that starts with this place, unless it is {@link #NOWHERE}. */
    public String message(String text) {
        return equals(NOWHERE) ? text : Text.escape(toString()) + ": " + text;
    }

    /** Returns what a step gives. If the step refuses its input without naming a place, the refusal gets this one. */
    public <T> T attempt(Supplier<T> step) {
        try {
            return step.get();
        } catch (BadInputException e) {
            throw e.at(this);
        }
    }

    @Override
    public String toString() {
        return line == 0 ? file : file + ":" + line;
    }
}
