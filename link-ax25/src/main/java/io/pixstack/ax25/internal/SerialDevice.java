package io.pixstack.ax25.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A TNC's bytes on a serial port or a pseudo-terminal. The blocking is done by a {@link SerialConnection}. */
public final class SerialDevice implements Device {
    /** How many reads may wait for the stack's thread. Beyond that, bytes wait in the system's buffer. */
    private static final int MOST_WAITING_READS = 64;

    private final Context context;
    private final Executor stackThread;
    private final DeviceListener listener;
    private final SerialSettings settings;
    private final TNCReconnector reconnector;
    private final DropReason noTNC;
    private final DropReason notReading;
    private @Nullable SerialConnection connection;
    private boolean open;
    private boolean warnedOfStall;

    private SerialDevice(Context context, Executor stackThread, DeviceListener listener, SerialSettings settings) {
        this.context = context;
        this.stackThread = stackThread;
        this.listener = listener;
        this.settings = settings;
        reconnector = new TNCReconnector(context, settings.name(), listener, () -> new Attempt().start());
        noTNC = context.dropReason("no-tnc");
        notReading = context.dropReason("tnc-not-reading");
    }

    /** Starts trying to open the port. */
    public static Device open(Context context, Executor stackThread, DeviceListener listener, SerialSettings settings) {
        SerialDevice device = new SerialDevice(context, stackThread, listener, settings);
        device.reconnector.start();
        return device;
    }

    @Override
    public void send(int peer, Message frame) {
        if (connection == null || !open) {
            noTNC.drop(frame);
        } else if (!connection.offer(frame.toBytes())) {
            notReading.drop(frame);
            if (!warnedOfStall) {
                warnedOfStall = true;
                context.warn(
                        "the TNC at {} is not reading what it is sent; {}",
                        settings.name(),
                        settings.rtsCts()
                                ? "check that its cable carries CTS, or turn rts-cts off"
                                : "restart it, or check speed and air-rate");
            }
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    /** Waits for the last frame to leave the port, because the process may be about to end. */
    @Override
    public void close() {
        reconnector.close();
        open = false;
        if (connection != null) {
            connection.finish();
            connection = null;
        }
    }

    /** Carries one connection's events to the stack's thread, in order. */
    private final class Attempt implements SerialConnection.Listener {
        private final SerialConnection attempt = new SerialConnection(settings, this);
        private final Semaphore room = new Semaphore(MOST_WAITING_READS);

        void start() {
            connection = attempt;
            attempt.start();
        }

        @Override
        public void opened() {
            handOver(() -> {
                open = true;
                warnedOfStall = false;
                reconnector.connected();
            });
        }

        @Override
        public void received(byte[] bytes) throws InterruptedException {
            while (!room.tryAcquire(100, TimeUnit.MILLISECONDS)) {
                if (attempt.isFinishing()) {
                    return;
                }
            }
            handOver(() -> {
                room.release();
                listener.received(ONLY_PEER, Message.of(bytes));
            });
        }

        @Override
        public void ended(SerialPorts.Unavailable why) {
            handOver(() -> {
                open = false;
                connection = null;
                String problem = String.valueOf(why.getMessage());
                if (why.absent) {
                    reconnector.failed(problem);
                } else {
                    reconnector.refused(problem);
                }
            });
        }

        private void handOver(Runnable news) {
            try {
                stackThread.execute(() -> {
                    if (!reconnector.isClosed()) {
                        news.run();
                    }
                });
            } catch (RejectedExecutionException e) {
                // The stack's thread has ended without closing this device.
                attempt.stop();
            }
        }
    }
}
