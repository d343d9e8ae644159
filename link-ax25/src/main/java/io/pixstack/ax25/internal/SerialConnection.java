package io.pixstack.ax25.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fazecast.jSerialComm.SerialPort;
import io.pixstack.api.util.MemoryShortage;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** One attempt to open a serial port and, if that works, its use until it is lost: a reading and a writing thread. */
final class SerialConnection {
    private static final int MOST_WAITING_FRAMES = 64;
    private static final int READ_SIZE = 4096;
    /** How long after {@link #stop} the writer may still begin a frame. */
    private static final Duration GRACE = Duration.ofSeconds(1);
    /** What a USB adapter or a pseudo-terminal may need to pass on bytes that it has reported as sent. */
    private static final Duration LINGER = Duration.ofMillis(50);

    /** Is called on the reading thread. Nothing follows {@link #ended}. */
    interface Listener {
        void opened();

        /** Takes bytes, and may block until there is room for them. */
        void received(byte[] bytes) throws InterruptedException;

        void ended(SerialPorts.Unavailable why);
    }

    private final SerialSettings settings;
    private final Listener listener;
    private final BlockingQueue<byte[]> outbound = new ArrayBlockingQueue<>(MOST_WAITING_FRAMES);
    private final Thread reader;
    private volatile boolean finishing;
    private volatile boolean broken;
    private volatile long finishedAt;
    private volatile int longestFrame;

    SerialConnection(SerialSettings settings, Listener listener) {
        this.settings = settings;
        this.listener = listener;
        reader = daemon("read", this::run);
    }

    void start() {
        reader.start();
    }

    /** Queues a frame for writing, unless too many are waiting. Only one thread calls this. */
    boolean offer(byte[] frame) {
        int longest = longestFrame;
        longestFrame = Math.max(longest, frame.length);
        return outbound.offer(frame);
    }

    /** Sends what is waiting and then closes the port, never inside a frame unless the TNC is stuck. */
    void stop() {
        if (!finishing) {
            finishedAt = System.nanoTime();
            finishing = true;
        }
    }

    /** Stops, and waits for the port to close. */
    void finish() {
        stop();
        join(reader, drainTime().plus(GRACE));
    }

    boolean isFinishing() {
        return finishing;
    }

    /** Waits for the connection to end, for at most {@code limit}. */
    void awaitEnd(Duration limit) {
        join(reader, limit);
    }

    private void run() {
        SerialPorts.Unavailable why;
        try {
            SerialPort port = SerialPorts.open(settings);
            SerialShutdownHook.watch(this);
            try {
                use(port);
            } finally {
                SerialShutdownHook.forget(this);
            }
            why = new SerialPorts.Unavailable(true, "has gone away; check its cable and its power");
        } catch (SerialPorts.Unavailable e) {
            why = e;
        } catch (RuntimeException | Error e) {
            MemoryShortage.escalate(e);
            why = new SerialPorts.Unavailable(false, "has failed (" + e + "); unplug it and plug it in again");
        }
        if (!finishing) {
            listener.ended(why);
        }
    }

    private void use(SerialPort port) {
        Thread writer = daemon("write", () -> write(port));
        try {
            writer.start();
            listener.opened();
            read(port);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            if (finishing) {
                join(writer, drainTime());
            }
            broken = true;
            writer.interrupt();
            // Only closing frees a writer that flow control holds.
            port.closePort();
            join(writer, GRACE);
        }
    }

    private void read(SerialPort port) throws InterruptedException {
        byte[] buffer = new byte[READ_SIZE];
        while (!finishing && !broken) {
            // When the other end vanishes isOpen stays true, and only a failed read shows it.
            int count = port.readBytes(buffer, buffer.length);
            if (count < 0) {
                broken = true;
            } else if (count > 0) {
                listener.received(Arrays.copyOf(buffer, count));
            }
        }
    }

    private void write(SerialPort port) {
        try {
            while (!broken && !(finishing && System.nanoTime() - finishedAt > GRACE.toNanos())) {
                boolean last = finishing;
                byte[] frame = outbound.poll(LINGER.toNanos(), TimeUnit.NANOSECONDS);
                if (frame != null) {
                    writeWhole(port, frame);
                } else if (last) {
                    break;
                }
            }
            writeWhole(port, settings.shutdown().getBytes(ISO_8859_1));
            Thread.sleep(LINGER.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void writeWhole(SerialPort port, byte[] frame) {
        for (int at = 0; at < frame.length && !broken; ) {
            int count = port.writeBytes(frame, frame.length - at, at);
            if (count <= 0) {
                broken = true;
            }
            at += count;
        }
    }

    private Duration drainTime() {
        return GRACE.plus(settings.timeFor(longestFrame + settings.shutdown().length()))
                .plus(LINGER.multipliedBy(4));
    }

    private Thread daemon(String job, Runnable task) {
        Thread thread = new Thread(task, "serial " + job + " " + settings.name());
        thread.setDaemon(true);
        return thread;
    }

    private static void join(Thread thread, Duration limit) {
        try {
            thread.join(limit.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
