package io.pixstack.keynet;

import java.nio.file.Path;
import java.security.SecureRandom;

/** Lets the fuzz targets reach this package's reader. */
public final class IdentityFiles {
    private IdentityFiles() {}

    public static void open(Path file) {
        IdentityFile.open(file, new SecureRandom());
    }
}
