package io.pixstack.tcp.internal;

/**
 * Turns one direction's sequence numbers into positions, which never wrap, and back. The SYN is at position 0, and data
 * starts at 1.
 */
record SequenceSpace(int initial) {
    static final long FIRST_DATA = 1;

    int number(long position) {
        return initial + (int) position;
    }

    /** Returns, of the positions that have a number, the one nearest to {@code near}. */
    long position(int number, long near) {
        return near + (long) (number - number(near));
    }
}
