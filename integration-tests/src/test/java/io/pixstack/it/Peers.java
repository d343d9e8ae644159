package io.pixstack.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Says whether a test's real peer is here. Where it is not the test is skipped, except in CI, where it fails. */
public final class Peers {
    private static final boolean REQUIRED = Boolean.getBoolean("pixstack.peers.required");

    private Peers() {}

    /** Returns a program from the path or the system's folders, or skips the test. */
    public static Path require(String program, String debianPackage) {
        Optional<Path> found = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH") + ":/usr/sbin:/sbin:/usr/lib/frr")
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), program + " is not installed (Debian package " + debianPackage + ")");
        return found.orElseThrow();
    }

    public static void require(boolean present, String whatIsMissing) {
        assertThat(present || !REQUIRED).as(whatIsMissing).isTrue();
        assumeTrue(present, whatIsMissing);
    }
}
