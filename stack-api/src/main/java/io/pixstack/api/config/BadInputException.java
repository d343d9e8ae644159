package io.pixstack.api.config;

/** A user's file, option or command is wrong. The message says where, what, and how to cure it. */
public final class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String problem;
    private final boolean located;

    /** Reports a problem whose place the caller does not know. Whoever does adds it, with {@link #at}. */
    public BadInputException(String problem) {
        this(Location.NOWHERE, problem);
    }

    public BadInputException(Location location, String problem) {
        super(location.message(problem));
        this.problem = problem;
        this.located = !location.equals(Location.NOWHERE);
    }

    /** Returns this exception with a place, unless it has one already. */
    public BadInputException at(Location location) {
        return located ? this : new BadInputException(location, problem);
    }
}
