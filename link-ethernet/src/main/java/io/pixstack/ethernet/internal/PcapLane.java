package io.pixstack.ethernet.internal;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.RawPacketListener;

/**
 * A thread that captures one lane's frames into a bounded queue. While that is full the thread waits, and frames queue
 * in libpcap's own buffer. The thread closes the handle, because closing hangs while a capture runs.
 */
final class PcapLane {
    private static final int QUEUE_FRAMES = 4 * Lane.BATCH;

    private final PcapHandle handle;
    private final Runnable wake;
    private final BlockingQueue<byte[]> frames = new ArrayBlockingQueue<>(QUEUE_FRAMES);
    private final Thread thread;
    private volatile boolean ended;
    private long dropsSoFar;

    /** Once started, it runs {@code wake} after each frame, and when the capture ends. */
    PcapLane(String name, PcapHandle handle, Runnable wake) {
        this.handle = handle;
        this.wake = wake;
        thread = new Thread(this::capture, name);
        thread.setDaemon(true);
    }

    void start() {
        thread.start();
    }

    byte @Nullable [] poll() {
        return frames.poll();
    }

    boolean needsAttention() {
        return ended || !frames.isEmpty();
    }

    boolean hasEnded() {
        return ended;
    }

    /** Returns how many frames found libpcap's buffer full since the last call. */
    long takeDrops() {
        try {
            long before = dropsSoFar;
            dropsSoFar = handle.getStats().getNumPacketsDropped();
            return (dropsSoFar - before) & 0xffff_ffffL;
        } catch (PcapNativeException | NotOpenException gone) {
            return 0;
        }
    }

    void stop() {
        try {
            handle.breakLoop();
        } catch (NotOpenException gone) {
            // The capture has ended by itself.
        }
        thread.interrupt();
    }

    private void capture() {
        try {
            // Unlike getNextRawPacket, the loop tells a deleted device from an idle one.
            handle.loop(-1, (RawPacketListener) this::add);
        } catch (PcapNativeException | NotOpenException | InterruptedException e) {
            // It was stopped, or the device has gone; the attachment finds which.
        } finally {
            ended = true;
            wake.run();
            handle.close();
        }
    }

    private void add(byte[] frame) {
        try {
            frames.put(frame);
            wake.run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
