package io.pixstack.tun.internal;

import io.pixstack.driver.LibC;

/** The kernel refused something. */
final class SystemError extends Exception {
    private static final long serialVersionUID = 1;

    private final int errno;

    SystemError(int errno) {
        this(errno, LibC.strerror(errno));
    }

    SystemError(int errno, String meaning) {
        super(meaning, null, false, false);
        this.errno = errno;
    }

    /** Returns a call's result, or throws if the call failed. */
    static int check(int result) throws SystemError {
        if (result < 0) {
            throw new SystemError(LibC.errno());
        }
        return result;
    }

    boolean is(int other) {
        return errno == other;
    }

    String meaning() {
        return String.valueOf(getMessage());
    }
}
