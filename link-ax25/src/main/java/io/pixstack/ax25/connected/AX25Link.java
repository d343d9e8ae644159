package io.pixstack.ax25.connected;

import io.pixstack.api.Message;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.ax25.Callsign;
import java.util.Optional;

/**
 * One connection between two callsigns. {@link #write} sends text, packed into full frames, and {@link #read} gives the
 * bytes of every frame. A program to which PIDs or the ends of frames matter uses {@link #send} and {@link #receive}.
 *
 * <p>AX.25 has no half-close: {@link #shutdownOutput} disconnects once all that was written is acknowledged. A peer that
 * disconnects before it has acknowledged everything fails the link, although what it sent can still be read.
 *
 * <p>It answers {@link io.pixstack.api.Controls#TIMING} for its own path.
 */
public interface AX25Link extends ByteStream {
    /** The PID of text, and of any other bytes that belong to no network layer. */
    int TEXT = 0xf0;

    /** The longest packet that {@link #send} takes. */
    int LONGEST_PACKET = 4096;

    /** What one I frame held, or one series of segments. The receiver may keep the message. */
    record Packet(int pid, Message data) {}

    @Override
    Callsign local();

    @Override
    Callsign remote();

    /**
     * Queues a packet whole, or not at all. A packet that is longer than a frame goes in segments on a 2.2 link, and in
     * several plain frames on a 2.0 link or if 128 segments would not hold it. {@link #TEXT} continues what was written before and only ends a frame, and
     * across a mesh not even that.
     *
     * @return false if there is no room, in which case {@link StreamHandler#writable} follows; or if the link has ended
     * @throws IllegalArgumentException if the packet is empty or too long, or the PID is not one byte or is the segments'
     * @throws IllegalStateException after {@link #shutdownOutput}, {@link #close} or {@link #reset}
     */
    boolean send(int pid, Message data);

    /**
     * Takes the next packet that has arrived, or what {@link #read} has left of it. When there is none, a read into an
     * empty buffer says whether the {@link #END} has come.
     */
    Optional<Packet> receive();

    /** Returns how many frames are queued or unacknowledged. Across a mesh it counts frames of 256 bytes. */
    int outstandingFrames();

    /** Returns whether the link crosses a mesh. That is known once it has opened. */
    boolean crossesMesh();
}
