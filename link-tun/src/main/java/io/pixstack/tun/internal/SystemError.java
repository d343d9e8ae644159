package io.pixstack.tun.internal;

/** The kernel refused something. */
final class SystemError extends Exception {
    private static final long serialVersionUID = 1;

    private final int errno;

    SystemError(int errno) {
        this(errno, Libc.strerror(errno));
    }

    SystemError(int errno, String meaning) {
        super(meaning, null, false, false);
        this.errno = errno;
    }

    boolean is(int other) {
        return errno == other;
    }

    String meaning() {
        return String.valueOf(getMessage());
    }
}
