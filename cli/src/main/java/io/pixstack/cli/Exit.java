package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.util.MemoryShortage;
import io.pixstack.driver.Daemons;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The ways in which the process ends when it cannot end in good order. */
final class Exit {
    private static final Duration READER_PATIENCE = Duration.ofSeconds(1);

    private final FileOutputStream standardError = new FileOutputStream(FileDescriptor.err);
    private final Thread errorPrinter = new Thread(this::printMessage, "pixstack-last-words");
    private final byte[] heapIsFull;
    private final byte[] systemIsFull;
    private volatile byte @Nullable [] message;

    /** Whatever is needed to say that memory has run out is made while there still is some. */
    private Exit() {
        long megabytes = Math.round((double) Runtime.getRuntime().maxMemory() / (1 << 20));
        heapIsFull = ("pixstack: out of memory: this needs more than Java's limit of about " + megabytes
                        + " MB; raise the limit, as with JAVA_OPTS=-Xmx" + 2 * megabytes
                        + "m, or make the job smaller\n")
                .getBytes(UTF_8);
        systemIsFull = ("pixstack: out of memory: Java was refused a thread, or memory outside its heap; free some,"
                        + " or raise the limits of ulimit, the service or JAVA_OPTS\n")
                .getBytes(UTF_8);
    }

    /** Makes a shortage of memory on any thread end the process, so that a service manager can start it afresh. */
    static void whenOutOfMemory() {
        Exit exit = new Exit();
        exit.errorPrinter.setDaemon(true);
        exit.errorPrinter.start();
        // Loading a class or linking a first call takes memory too.
        MemoryShortage.escalate(null);
        exit.choose(new OutOfMemoryError("-"));
        Thread nothing = new Thread(() -> {});
        Runtime.getRuntime().addShutdownHook(nothing);
        Runtime.getRuntime().removeShutdownHook(nothing);
        Thread.setDefaultUncaughtExceptionHandler(exit::uncaught);
    }

    /** Ends the process after a while, in case a shutdown hook is waiting for a stopped terminal. */
    static void within(Duration patience, int status) {
        Daemons.start("pixstack-exit", () -> {
            long deadline = System.nanoTime() + patience.toNanos();
            while (deadline - System.nanoTime() > 0) {
                LockSupport.parkNanos(deadline - System.nanoTime());
            }
            Runtime.getRuntime().halt(status);
        });
    }

    private void uncaught(Thread thread, Throwable failure) {
        OutOfMemoryError shortage = MemoryShortage.behind(failure);
        if (shortage == null) {
            System.err.println(
                    "the thread " + thread.getName() + " failed, which is a bug in pixstack or in a plug-in:");
            failure.printStackTrace(System.err);
            return;
        }
        try {
            message = choose(shortage);
            LockSupport.unpark(errorPrinter);
            errorPrinter.join(READER_PATIENCE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            Runtime.getRuntime().halt(Main.OUT_OF_MEMORY);
        }
    }

    private byte[] choose(OutOfMemoryError shortage) {
        String kind = String.valueOf(shortage.getMessage());
        return kind.contains("native") || kind.contains("irect") || kind.contains("Metaspace")
                ? systemIsFull
                : heapIsFull;
    }

    /** Prints on a thread of its own, since standard error may block. */
    private void printMessage() {
        byte[] words = message;
        for (; words == null; words = message) {
            LockSupport.park();
        }
        try {
            standardError.write(words);
        } catch (IOException nobodyListens) {
            return;
        }
    }
}
