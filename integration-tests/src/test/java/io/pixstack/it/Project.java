package io.pixstack.it;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The checkout that the tests run in. */
public final class Project {
    public static final Path ROOT = Path.of("").toAbsolutePath().getParent();

    private Project() {}

    /** Returns the command line of {@code ./pixstack} with these arguments. */
    public static List<String> pixstack(Object... arguments) {
        return Stream.concat(Stream.of(ROOT.resolve("pixstack")), Stream.of(arguments))
                .map(Object::toString)
                .toList();
    }

    public static Path write(Path file, String text) {
        try {
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
