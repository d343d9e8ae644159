package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.node.LiveStack;
import java.io.ByteArrayInputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;

/**
 * Loads the classes that the commands need, so that the build can put them in a class-data archive. It opens no device
 * and no socket.
 */
final class ClassPreloader {
    private ClassPreloader() {}

    /** Takes the folder of the examples. */
    public static void main(String[] arguments) {
        String mesh = Path.of(arguments[0], "radio-mesh.yaml").toString();
        rehearse("", "lab", mesh);
        rehearse("", "check", mesh);
        rehearse(
                "",
                "lab",
                "--movement",
                Path.of(arguments[0], "manet", "move-p120-a.tcl").toString(),
                "--traffic",
                Path.of(arguments[0], "manet", "cbr-a.tcl").toString(),
                "--duration",
                "20s",
                "--json");
        // A router's first failure would otherwise wait for the classes that handle it.
        rehearse(
                "pingall\nwest send east 0 hello\nhub down 0\nwait 1s\nwest send east 0 hello\nwest lr\nwait 1s\n",
                "lab",
                Path.of(arguments[0], "lnx", "ring.net").toString(),
                "--shell");
        try (LiveStack live = LiveStack.start("rehearsal", stack -> {})) {
            live.console().run("li", line -> {}).join();
        }
    }

    private static void rehearse(String input, String... command) {
        new Main(
                        new ByteArrayInputStream(input.getBytes(UTF_8)),
                        OutputStream.nullOutputStream(),
                        new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .execute(command);
    }
}
