package io.pixstack.node.file;

/** The most that a YAML or JSON file may hold. */
final class FileLimits {
    /** Lists and mappings, one inside another. */
    static final int DEPTH = 50;

    static final int VALUES = 1_000_000;

    /** The characters of one word or comment in YAML. */
    static final int WORD = 1_000_000;

    private FileLimits() {}
}
