package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.node.LiveStack;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;

/**
 * Loads the classes that the commands need, so that the build can put them in a class-data archive. It opens no device
 * and no socket.
 */
final class Rehearsal {
    private Rehearsal() {}

    /** Takes the name of a lab file. */
    public static void main(String[] arguments) {
        for (String command : List.of("lab", "check")) {
            new Main(
                            InputStream.nullInputStream(),
                            OutputStream.nullOutputStream(),
                            new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .execute(command, arguments[0]);
        }
        try (LiveStack live = LiveStack.start("rehearsal", stack -> {})) {
            live.console().run("li", line -> {}).join();
        }
    }
}
