package io.pixstack.api.file;

import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;

/** Keeps files from other users, where the file system has permission bits. */
public final class OwnerOnly {
    private OwnerOnly() {}

    public static boolean isPossible(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    /** Returns what to make a file with, for permissions such as {@code rw-------}. */
    public static FileAttribute<?>[] attributes(Path path, String permissions) {
        return isPossible(path)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }
}
