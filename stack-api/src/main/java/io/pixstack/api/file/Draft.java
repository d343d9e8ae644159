package io.pixstack.api.file;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * A file that is written beside the one that it is to become, so that the real one is whole or absent. Its writer holds
 * a lock on it, by which {@link #sweep} tells it from one that a killed process has left.
 */
public final class Draft implements AutoCloseable {
    /** Closing any channel to a file frees this process's lock on it, so a sweep must not so much as open these. */
    private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final FileChannel channel;

    private Draft(Path path, FileChannel channel) {
        this.path = path;
        this.channel = channel;
    }

    /**
     * Makes an empty draft.
     *
     * @param secret whether it is its owner's alone, from the start
     */
    public static Draft create(Path folder, String prefix, boolean secret) throws IOException {
        FileAttribute<?>[] access = secret ? OwnerOnly.attributes(folder, "rw-------") : new FileAttribute<?>[0];
        while (true) {
            String name =
                    prefix + Long.toUnsignedString(ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE) + ".tmp";
            Path path = folder.resolve(name);
            Draft draft;
            OWN.add(name);
            try {
                draft = new Draft(
                        path,
                        FileChannel.open(
                                path, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), access));
            } catch (IOException e) {
                OWN.remove(name);
                throw e;
            }
            // Another process's sweep may have come before the lock.
            if (tryLock(draft.channel) && Files.exists(path)) {
                return draft;
            }
            draft.close();
        }
    }

    /** Removes the drafts with this prefix that nobody is writing. It leaves those that it may not remove. */
    public static void sweep(Path folder, String prefix) {
        Pattern names = Pattern.compile(Pattern.quote(prefix) + "[0-9]{10,20}\\.tmp");
        String[] found =
                folder.toFile().list((unused, name) -> names.matcher(name).matches() && !OWN.contains(name));
        for (String name : Objects.requireNonNullElse(found, new String[0])) {
            removeIfAbandoned(folder.resolve(name));
        }
    }

    public Path path() {
        return path;
    }

    /** Returns a stream that need not be closed. */
    public OutputStream stream() {
        return Channels.newOutputStream(channel);
    }

    /** Writes bytes, and waits until the disk has them. */
    public void writeDurably(byte[] content) throws IOException {
        stream().write(content);
        channel.force(true);
    }

    /** Waits until the disk has a folder's new names, where the system can do that. Windows cannot. */
    public static void flushNames(Path folder) {
        try (FileChannel entries = FileChannel.open(folder)) {
            entries.force(true);
        } catch (IOException unsupported) {
            return;
        }
    }

    /** Removes the draft, unless it has been moved into place. */
    @Override
    public void close() throws IOException {
        try (channel) {
            Files.deleteIfExists(path);
        } finally {
            OWN.remove(String.valueOf(path.getFileName()));
        }
    }

    private static void removeIfAbandoned(Path path) {
        if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
            try (FileChannel channel = FileChannel.open(path, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
                if (tryLock(channel)) {
                    Files.delete(path);
                }
            } catch (IOException anotherUsers) {
                return;
            }
        }
    }

    /** The lock lies past the content, because Windows keeps readers from what is locked. */
    private static boolean tryLock(FileChannel channel) {
        try {
            return channel.tryLock(Long.MAX_VALUE - 1, 1, false) != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException noLocksHere) {
            return true;
        }
    }
}
