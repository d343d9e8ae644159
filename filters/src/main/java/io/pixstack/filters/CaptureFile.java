package io.pixstack.filters;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.Counter;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Writes blocks on a thread of its own, so that a slow disk or an absent reader cannot stall the stack. */
final class CaptureFile implements Device {
    private static final int MOST_WAITING_BYTES = 4 << 20;
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final byte[] END = new byte[0];

    private final Context context;
    private final Path path;
    private final byte[] heading;
    private final long longest;
    private final boolean pipe;
    private final BlockingQueue<byte[]> waiting = new LinkedBlockingQueue<>();
    private final AtomicInteger waitingBytes = new AtomicInteger();
    private final Thread thread = new Thread(this::run, "pixstack-capture");
    private final Counter missed;
    private volatile boolean closed;
    private volatile boolean listening;
    private boolean warned;

    private CaptureFile(Context context, Path path, byte[] heading, long longest) {
        this.context = context;
        this.path = path;
        this.heading = heading;
        this.longest = longest;
        pipe = Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
        listening = !pipe;
        missed = context.counter("frames-missed");
    }

    static CaptureFile open(Context context, Path path, byte[] heading, long longest) {
        CaptureFile file = new CaptureFile(context, path, heading, longest);
        if (!file.pipe) {
            file.prepare();
        }
        file.thread.setDaemon(true);
        file.thread.start();
        return file;
    }

    @Override
    public void send(int peer, Message block) {
        if (!listening || waitingBytes.get() > MOST_WAITING_BYTES) {
            missed.increment();
        } else {
            waitingBytes.addAndGet(block.length());
            waiting.add(block.toBytes());
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    @Override
    @SuppressWarnings("try") // the pipe is only held open
    public void close() {
        closed = true;
        waiting.add(END);
        // Having both ends open frees a writer that is waiting for a reader.
        try (RandomAccessFile unused = pipe ? new RandomAccessFile(path.toFile(), "rw") : null) {
            thread.join(RETRY.toMillis());
            thread.interrupt();
        } catch (IOException e) {
            context.warn("cannot close {}: {}", path, String.valueOf(e.getMessage()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** A file whose last block was cut short would hide whatever followed, so it is set aside as a full one is. */
    private void prepare() {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            long length = file.length();
            if (length > 0
                    && (length < Integer.BYTES
                            || file.readInt() != ByteBuffer.wrap(heading).getInt())) {
                throw new DeviceException(
                        path + " holds something other than a pcapng capture; give 'file' another name");
            }
            if (length > 0 && !endsWhole(file, length)) {
                rotate();
            }
        } catch (IOException e) {
            throw new DeviceException(
                    "cannot write the capture " + e.getMessage()
                            + "; give 'file' a name in a folder that this user may write to",
                    e);
        }
    }

    private static boolean endsWhole(RandomAccessFile file, long length) throws IOException {
        file.seek(length - Integer.BYTES);
        int last = Integer.reverseBytes(file.readInt());
        if (last < 12 || last > length) {
            return false;
        }
        file.seek(length - last + Integer.BYTES);
        return Integer.reverseBytes(file.readInt()) == last;
    }

    private void run() {
        try {
            for (boolean more = true; more; ) {
                try {
                    more = writeSection();
                } catch (IOException e) {
                    more = !closed;
                    recover(e);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns whether another section is to follow. */
    private boolean writeSection() throws IOException, InterruptedException {
        try (OutputStream out = new BufferedOutputStream(new FileOutputStream(path.toFile(), true))) {
            listening = true;
            out.write(heading);
            for (long size = pipe ? Long.MIN_VALUE : Files.size(path); size < longest; ) {
                if (waiting.isEmpty()) {
                    out.flush();
                }
                byte[] block = waiting.poll(RETRY.toMillis(), TimeUnit.MILLISECONDS);
                if (block == null) {
                    block = waiting.take();
                    // A pipe's reader may have changed unnoticed while it was idle, so the heading is repeated.
                    out.write(pipe ? heading : END);
                }
                if (block.length == 0) {
                    return false;
                }
                waitingBytes.addAndGet(-block.length);
                out.write(block);
                size += block.length;
            }
        }
        rotate();
        return true;
    }

    private void recover(IOException failure) throws InterruptedException {
        listening = false;
        if (!pipe && !warned) {
            warned = true;
            context.execute(() -> context.warn(
                    "cannot write the capture {} ({}); the node goes on without it",
                    path,
                    String.valueOf(failure.getMessage())));
        }
        do {
            Thread.sleep(pipe ? 10 : 60 * RETRY.toMillis());
        } while (!closed && !pipe && !canPrepare());
    }

    private boolean canPrepare() {
        try {
            prepare();
            return true;
        } catch (DeviceException stillFailing) {
            return false;
        }
    }

    private void rotate() throws IOException {
        Files.move(path, path.resolveSibling(path.getFileName() + ".1"), StandardCopyOption.REPLACE_EXISTING);
    }
}
