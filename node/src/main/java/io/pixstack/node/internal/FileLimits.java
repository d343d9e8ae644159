package io.pixstack.node.internal;

/** The most that a YAML or JSON file may hold. */
public final class FileLimits {
    /** Lists and mappings, one inside another. */
    public static final int DEPTH = 50;

    public static final int VALUES = 1_000_000;

    /** The characters of one word or comment in YAML. */
    static final int WORD = 1_000_000;

    private FileLimits() {}
}
