package io.pixstack.tun.internal;

import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;

/**
 * The real device for a {@link DeviceSpec.Host}. A thread reads batches for the stack, and stops reading while two are
 * waiting, so a flood is lost in the kernel's queue. The same thread makes the device again if it is deleted.
 */
public final class TUNDevice implements Device {
    private static final int BATCH = 64;
    private static final int BATCHES_WAITING = 2;
    private static final int LONGEST_PACKET = 0xffff;
    private static final int REOPEN_MILLIS = 1000;
    private static final int CLOSE_MILLIS = 500;
    private static final int FOR_EVER = -1;
    private static final int NO_FD = -1;
    private static final short POLLIN = 1;

    private final Context context;
    private final DeviceListener listener;
    private final DeviceSettings settings;
    private final RouteKeeper keeper;
    private final Thread reader;
    private final Semaphore room = new Semaphore(BATCHES_WAITING);
    private final DropReason refused;
    private final int wakeUp;

    /** Keeps a write from meeting a descriptor that has been closed, and perhaps given to another file. */
    private final Object lock = new Object();

    private volatile int fd;
    private volatile boolean closed;

    private TUNDevice(Context context, DeviceListener listener, DeviceSettings settings, TUNFile file)
            throws SystemError {
        this.context = context;
        this.listener = listener;
        this.settings = settings;
        fd = file.fd();
        refused = context.dropReason("device-down");
        wakeUp = Libc.check(Libc.eventfd(0, Libc.O_CLOEXEC));
        try {
            keeper = new RouteKeeper(context, settings);
        } catch (SystemError e) {
            Libc.close(wakeUp);
            throw e;
        }
        reader = new Thread(this::run, settings.name() + " reader");
        reader.setDaemon(true);
    }

    /** Makes the device, or throws {@link DeviceException}. */
    public static Device open(Context context, DeviceListener listener, DeviceSettings settings) {
        if (!"Linux".equals(System.getProperty("os.name"))) {
            throw TUNFile.failure(settings.name(), "this needs Linux; remove 'tun' from the node's protocols");
        }
        TUNFile file;
        try {
            file = TUNFile.create(settings);
        } catch (LinkageError e) {
            throw TUNFile.failure(
                    settings.name(),
                    "JNA's native library does not load; add -Djna.tmpdir=FOLDER to JAVA_OPTS, with a folder that is writable and not mounted noexec");
        }
        try {
            TUNDevice device = new TUNDevice(context, listener, settings, file);
            device.tell(() -> listener.carrierChanged(true));
            device.keeper.start(file.index());
            device.reader.start();
            return device;
        } catch (SystemError e) {
            Libc.close(file.fd());
            throw TUNFile.cannotMake(settings.name(), e);
        }
    }

    /** Runs a task on the stack's thread, and returns false if that has ended. */
    static boolean post(Context context, Runnable task) {
        try {
            context.execute(task);
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }

    @Override
    public void send(int peer, Message packet) {
        synchronized (lock) {
            if (fd == NO_FD || !Libc.send(fd, packet.finishChecksum().toBytes())) {
                refused.drop(packet);
            }
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return keeper.xControl(control);
    }

    @Override
    public void close() {
        synchronized (lock) {
            if (closed) {
                return;
            }
            closed = true;
            Libc.send(wakeUp, Libc.bytes(Libc.struct(Long.BYTES).putLong(1)));
        }
        keeper.close();
        room.release();
        try {
            reader.join(CLOSE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try (Memory buffer = new Memory(LONGEST_PACKET)) {
            while (!closed) {
                await(FOR_EVER);
                if (!closed && !readBatch(buffer)) {
                    reopen();
                }
            }
        } finally {
            release();
            synchronized (lock) {
                closed = true;
                Libc.close(wakeUp);
            }
            keeper.close();
        }
    }

    /** Waits for a packet, the loss of the device, or {@link #close}. */
    private void await(int millis) {
        ByteBuffer fds = Libc.struct(16)
                .putInt(0, wakeUp)
                .putShort(4, POLLIN)
                .putInt(8, fd)
                .putShort(12, POLLIN);
        Libc.poll(Libc.bytes(fds), new NativeLong(2), millis);
    }

    /** Returns false if the device has gone. */
    private boolean readBatch(Memory buffer) {
        List<Message> batch = new ArrayList<>();
        boolean present = true;
        while (batch.size() < BATCH) {
            int length = Libc.read(fd, buffer, new NativeLong(LONGEST_PACKET)).intValue();
            if (length < 0) {
                int errno = Libc.errno();
                present = errno == Libc.EAGAIN || errno == Libc.EINTR;
                break;
            }
            batch.add(Message.of(buffer.getByteArray(0, length)));
        }
        if (!batch.isEmpty()) {
            room.acquireUninterruptibly();
            tell(() -> {
                room.release();
                batch.forEach(packet -> listener.received(ONLY_PEER, packet));
            });
        }
        return present;
    }

    private void reopen() {
        release();
        tell(() -> {
            context.warn("the device {} was deleted; making it again", settings.name());
            listener.carrierChanged(false);
        });
        boolean reported = false;
        for (await(REOPEN_MILLIS); !closed; await(REOPEN_MILLIS)) {
            try {
                TUNFile file = TUNFile.create(settings);
                fd = file.fd();
                tell(() -> listener.carrierChanged(true));
                keeper.follow(file.index());
                return;
            } catch (DeviceException e) {
                if (!reported) {
                    reported = true;
                    tell(() -> context.warn("{}", String.valueOf(e.getMessage())));
                }
            }
        }
    }

    private void release() {
        int old;
        synchronized (lock) {
            old = fd;
            fd = NO_FD;
        }
        if (old != NO_FD) {
            Libc.close(old);
        }
    }

    private void tell(Runnable task) {
        if (!post(context, () -> {
            if (!closed) {
                task.run();
            }
        })) {
            closed = true;
        }
    }
}
