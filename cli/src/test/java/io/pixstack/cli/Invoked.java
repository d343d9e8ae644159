package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/** The result of one command line, run in this process. */
record Invoked(int status, String out, String err) {
    static Invoked pixstack(String... arguments) {
        return withInput(new byte[0], arguments);
    }

    static Invoked withInput(byte[] input, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status =
                new Main(new ByteArrayInputStream(input), out, new PrintStream(err, true, UTF_8)).execute(arguments);
        return new Invoked(status, out.toString(UTF_8), err.toString(UTF_8));
    }
}
