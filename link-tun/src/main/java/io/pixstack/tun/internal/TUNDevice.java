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
import io.pixstack.driver.DescriptorWatcher;
import io.pixstack.driver.LibC;
import io.pixstack.driver.Reconnector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * The real device for a {@link DeviceSpec.Host}. A thread reads batches for the stack, and stops reading while two are
 * waiting, so a flood is lost in the kernel's queue. If the device is deleted, it is made again.
 */
public final class TUNDevice implements Device {
    private static final int BATCH = 64;
    private static final int BATCHES_WAITING = 2;
    private static final int LONGEST_PACKET = 0xffff;
    private static final Duration REOPEN_WAIT = Duration.ofSeconds(1);
    private static final Duration CLOSE_WAIT = Duration.ofMillis(500);

    private final Context context;
    private final DeviceListener listener;
    private final DeviceSettings settings;
    private final RouteKeeper keeper;
    private final Reconnector reconnector;
    private final Memory buffer = new Memory(LONGEST_PACKET);
    private final Semaphore room = new Semaphore(BATCHES_WAITING);
    private final DropReason refused;
    private @Nullable OpenDevice current;
    private boolean closed;

    private record OpenDevice(int fd, DescriptorWatcher reader) {}

    private TUNDevice(Context context, DeviceListener listener, DeviceSettings settings) throws SystemError {
        this.context = context;
        this.listener = listener;
        this.settings = settings;
        refused = context.dropReason("device-down");
        keeper = new RouteKeeper(context, settings);
        reconnector = new Reconnector(context, REOPEN_WAIT, REOPEN_WAIT, this::reopen);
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
            TUNDevice device = new TUNDevice(context, listener, settings);
            device.start(file);
            return device;
        } catch (SystemError e) {
            LibC.close(file.fd());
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
        if (current == null
                || !LibC.writeWhole(current.fd(), packet.finishChecksum().toBytes())) {
            refused.drop(packet);
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return keeper.xControl(control);
    }

    /** Waits a moment for the kernel to remove the device, so that its name is free again. */
    @Override
    public void close() {
        closed = true;
        reconnector.reset();
        keeper.close();
        if (current != null) {
            current.reader().stop();
            room.release();
            current.reader().awaitClosed(CLOSE_WAIT);
            current = null;
        }
    }

    private void start(TUNFile file) {
        handOver(() -> listener.carrierChanged(true));
        keeper.start(file.index());
        try {
            attach(file.fd());
        } catch (DeviceException e) {
            close();
            throw e;
        }
    }

    private void attach(int fd) {
        current = new OpenDevice(
                fd, DescriptorWatcher.start(settings.name() + " reader", new int[] {fd}, reader -> read(fd, reader)));
    }

    /** Reads one batch, on the reader's thread. */
    private void read(int fd, DescriptorWatcher reader) {
        List<Message> batch = new ArrayList<>();
        boolean present = true;
        while (batch.size() < BATCH) {
            int length = LibC.read(fd, buffer, new NativeLong(LONGEST_PACKET)).intValue();
            if (length < 0) {
                int errno = LibC.errno();
                present = errno == LibC.EAGAIN || errno == LibC.EINTR;
                break;
            }
            batch.add(Message.of(buffer.getByteArray(0, length)));
        }
        if ((!batch.isEmpty() && !passUp(batch)) || (!present && !handOver(() -> deleted(reader)))) {
            // The stack's thread has ended without closing this device.
            reader.stop();
            keeper.close();
        } else if (present) {
            reader.resume();
        }
    }

    private boolean passUp(List<Message> batch) {
        room.acquireUninterruptibly();
        return handOver(() -> {
            room.release();
            batch.forEach(packet -> listener.received(ONLY_PEER, packet));
        });
    }

    private void deleted(DescriptorWatcher reader) {
        current = null;
        reader.stop();
        reconnector.clearWarning();
        reconnector.warn("the device {} was deleted; making it again", settings.name());
        reconnector.tryLater();
        listener.carrierChanged(false);
    }

    private void reopen() {
        try {
            TUNFile file = TUNFile.create(settings);
            attach(file.fd());
            keeper.follow(file.index());
        } catch (DeviceException e) {
            reconnector.warn("{}", String.valueOf(e.getMessage()));
            reconnector.tryLater();
            return;
        }
        listener.carrierChanged(true);
    }

    private boolean handOver(Runnable task) {
        return post(context, () -> {
            if (!closed) {
                task.run();
            }
        });
    }
}
