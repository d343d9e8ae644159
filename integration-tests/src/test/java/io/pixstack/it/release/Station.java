package io.pixstack.it.release;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A running node of either build. The two builds share no class, so only the JDK's types pass through here. */
public interface Station extends AutoCloseable {
    /** The PID under which tests send what is not IP. */
    int PID = 0xf0;

    /** The clock and the TNC that a station is given. */
    interface Site {
        long nanoTime();

        /** Returns what cancels the task. */
        Runnable schedule(Duration delay, Runnable task);

        /** Returns what takes the bytes for the TNC. */
        Consumer<byte[]> openTNC(int airRate, Consumer<byte[]> received, Consumer<Boolean> carrier);
    }

    void start(Path nodeFile, Site site, long seed);

    /** Runs a console command, and tells whether it succeeded. */
    CompletableFuture<Boolean> command(String line, Consumer<String> output);

    /** Returns its address for a transport, such as {@code udp}. */
    String address(String transport);

    void sendDatagram(String transport, String to, byte[] data);

    /** Gives a packet straight to the mesh. */
    void sendPacket(String callsign, int pid, byte[] data);

    /** Returns whether the mesh has room for a destination. The release cannot be asked. */
    boolean isWritable(String callsign);

    /** Returns the datagrams, and the packets with {@link #PID}, that have arrived since the last call. */
    List<byte[]> takeReceived();

    /** Returns a counter, such as {@code dsr.retransmissions}. */
    long count(String name);

    Map<String, Long> drops();

    int mtu();

    @Override
    void close();
}
