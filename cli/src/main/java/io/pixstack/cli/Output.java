package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.node.file.UserFiles;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Standard output, buffered and in UTF-8. Unlike a {@code PrintStream}, it stops a command that nobody listens to. */
final class Output {
    /** Results can no longer be written. It is thrown once; what is printed afterwards is discarded. */
    static final class Closed extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final boolean readerGone;

        private Closed(IOException cause) {
            super("the results cannot be written: " + UserFiles.reason(cause), cause);
            readerGone = String.valueOf(cause.getMessage()).contains("pipe") || isPipe();
        }

        /** Returns whether a pipe's reader has seen enough, as {@code head} has, which is no failure. */
        boolean isReaderGone() {
            return readerGone;
        }

        /** The system's message for a broken pipe may be in any language. */
        private static boolean isPipe() {
            try {
                return Files.readSymbolicLink(Path.of("/proc/self/fd/1"))
                        .toString()
                        .startsWith("pipe:");
            } catch (IOException | UnsupportedOperationException e) {
                return false;
            }
        }
    }

    private Writer writer;

    Output(OutputStream stream) {
        writer = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    }

    synchronized void println(String line) {
        try {
            writer.append(line).append('\n');
        } catch (IOException e) {
            throw close(e);
        }
    }

    synchronized void flush() {
        try {
            writer.flush();
        } catch (IOException e) {
            throw close(e);
        }
    }

    /** Flushes ahead of a message about some other failure, which matters more than a failure to flush. */
    synchronized void flushIfOpen() {
        try {
            writer.flush();
        } catch (IOException e) {
            writer = Writer.nullWriter();
        }
    }

    private Closed close(IOException cause) {
        writer = Writer.nullWriter();
        return new Closed(cause);
    }
}
