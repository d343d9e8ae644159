package io.pixstack.node.internal.environment;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A lock on a file, against other processes and other nodes of this one. The system frees it when a process dies. */
final class SoleUse implements AutoCloseable {
    /** Closing any channel to a file frees this process's lock on it, so these must not be opened again. */
    private static final Set<Path> OWN = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private SoleUse(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Returns nothing if somebody else has the lock. */
    static Optional<SoleUse> take(Path lockFile) throws IOException {
        Path file = requireNonNull(lockFile.getParent()).toRealPath().resolve(lockFile.getFileName());
        if (!OWN.add(file)) {
            return Optional.empty();
        }
        SoleUse use;
        try {
            use = new SoleUse(file, FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
        } catch (IOException e) {
            OWN.remove(file);
            throw e;
        }
        if (use.lock()) {
            return Optional.of(use);
        }
        use.close();
        return Optional.empty();
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException nothingWasWritten) {
            return;
        } finally {
            OWN.remove(file);
        }
    }

    private boolean lock() {
        try {
            return channel.tryLock() != null;
        } catch (IOException noLocksHere) {
            return true;
        }
    }
}
