package io.pixstack.benchmarks.radio;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;

/** How the host's programs reach the mesh, and so as which user they and the stations run. */
enum Access {
    /** Through {@code tun}, as root. */
    TUN,
    /** Through {@code ports}, as the user nobody. */
    PORTS;

    static final String HTTP_PORT = "8000";

    private static final int NOBODY = 65534;

    String[] command(String... words) {
        Stream<String> prefix = this == TUN
                ? Stream.empty()
                : Stream.of("setpriv", "--reuid=" + NOBODY, "--regid=" + NOBODY, "--clear-groups", "--no-new-privs");
        return Stream.concat(prefix, Stream.of(words)).toArray(String[]::new);
    }

    /** Returns a scratch folder in which the user may write. */
    Path folder(Bench bench, String name) throws IOException {
        Path folder = Files.createDirectories(bench.scratch.resolve(name));
        if (this == PORTS) {
            Files.setPosixFilePermissions(bench.scratch, PosixFilePermissions.fromString("rwx--x--x"));
            Files.setAttribute(folder, "unix:uid", NOBODY);
        }
        return folder;
    }
}
