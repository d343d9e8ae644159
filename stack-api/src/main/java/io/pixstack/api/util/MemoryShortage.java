package io.pixstack.api.util;

import org.jspecify.annotations.Nullable;

/** Running out of memory leaves tables half changed, so it is no fault of one packet or one run that can be passed over. */
public final class MemoryShortage {
    private static final int DEEPEST_CAUSE = 16;

    private MemoryShortage() {}

    /** Returns the {@link OutOfMemoryError} behind a failure, if there is one. It allocates nothing. */
    public static @Nullable OutOfMemoryError behind(@Nullable Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++) {
            if (cause instanceof OutOfMemoryError shortage) {
                return shortage;
            }
            cause = cause.getCause();
        }
        return null;
    }

    /** Gives a shortage that was caught to the program's handler of uncaught exceptions, which may end the process. */
    public static void escalate(@Nullable Throwable failure) {
        OutOfMemoryError shortage = behind(failure);
        Thread.UncaughtExceptionHandler handler = Thread.getDefaultUncaughtExceptionHandler();
        if (shortage != null && handler != null) {
            handler.uncaughtException(Thread.currentThread(), shortage);
        }
    }
}
