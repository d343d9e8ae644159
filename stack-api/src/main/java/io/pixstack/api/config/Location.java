package io.pixstack.api.config;

/**
 * A place in a user's file.
 *
 * @param line counted from 1, or 0 for the file as a whole
 */
public record Location(String file, int line) {
    /** The place of a value that came from a program or the console. */
    public static final Location NOWHERE = new Location("", 0);

    @Override
    public String toString() {
        return line == 0 ? file : file + ":" + line;
    }
}
