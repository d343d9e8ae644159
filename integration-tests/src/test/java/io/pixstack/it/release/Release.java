package io.pixstack.it.release;

import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The last release's real build, which {@code tools/build-release} makes. Where it is absent, each method skips the test. */
public final class Release {
    private Release() {}

    /** Returns its source tree, built. */
    public static Path root() {
        try {
            String commit =
                    Files.readString(Project.ROOT.resolve(".ci/release-commit")).strip();
            Path root = Project.ROOT.resolve(".release").resolve(commit);
            Peers.require(Files.exists(root.resolve(".built")), "the last release is not built (tools/build-release)");
            return root;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the command line of its {@code pixstack} with these arguments, as {@link Project#pixstack} does. */
    public static List<String> pixstack(Object... arguments) {
        return Stream.concat(Stream.of(root().resolve("pixstack")), Stream.of(arguments))
                .map(Object::toString)
                .toList();
    }

    /** Returns its whole class path: the command, its libraries, and theirs. */
    public static List<Path> jars() {
        Path target = root().resolve("cli/target");
        try (Stream<Path> libraries = Files.list(target.resolve("lib"))) {
            return Stream.concat(Stream.of(target.resolve("pixstack.jar")), libraries.sorted())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
