package io.pixstack.it.connected;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.RadioBench;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A program with one callsign and one link at a time, on an AGW server that is ours or Dire Wolf's. */
final class AGWClient implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(3);
    static final int PACLEN = 256;
    static final int TEXT = 0xf0;

    private static final int HEADER_BYTES = 36;
    private static final int CALL_BYTES = 10;
    private static final int KIND = 4;
    private static final int PID = 6;
    private static final int FROM = 8;
    private static final int TO = 18;
    private static final int LENGTH = 28;

    /** No server sends this kind. It marks the end of the connection to the server. */
    private static final char BROKEN = '!';

    /** Each character of the text is one byte of the frame's data. */
    record Frame(char kind, int pid, String text) {
        byte[] data() {
            return text.getBytes(ISO_8859_1);
        }
    }

    final String callsign;

    private final int radioPort;
    private final SocketChannel socket;
    private final BlockingQueue<Frame> frames = new LinkedBlockingQueue<>();
    private String remote = "";

    /** Attaches to a server beside the modems, by way of a Unix socket in the folder, and registers the callsign. */
    AGWClient(RadioBench bench, Path folder, int tcpPort, int radioPort, String callsign) {
        this.callsign = callsign;
        this.radioPort = radioPort;
        Path path = folder.resolve(callsign + "." + tcpPort);
        bench.start(List.of(
                        "socat",
                        "-d",
                        "-d",
                        "UNIX-LISTEN:" + path + ",unlink-early",
                        "TCP4:127.0.0.1:" + tcpPort + ",nodelay"))
                .await("listening on", PATIENCE);
        try {
            socket = SocketChannel.open(UnixDomainSocketAddress.of(path));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Thread reader = new Thread(this::readFrames, "AGW " + callsign);
        reader.setDaemon(true);
        reader.start();
        write('X', 0);
        assertThat(next('X').data()).as("the answer to registering " + callsign).containsExactly(1);
    }

    /** Bytes of every value, which differ with the seed. */
    static byte[] randomBytes(String seed, int length) {
        byte[] bytes = new byte[length];
        new Random(seed.hashCode()).nextBytes(bytes);
        return bytes;
    }

    /** Asks for a link, and does not wait for it. */
    void dial(String station, List<String> via) {
        remote = station;
        if (via.isEmpty()) {
            write('C', TEXT);
            return;
        }
        ByteBuffer path = ByteBuffer.allocate(1 + CALL_BYTES * via.size()).put((byte) via.size());
        via.forEach(digipeater -> path.put(Arrays.copyOf(digipeater.getBytes(US_ASCII), CALL_BYTES)));
        write('v', TEXT, path.array());
    }

    void call(String station, List<String> via) {
        dial(station, via);
        assertThat(next('C').text()).startsWith("*** CONNECTED With Station " + station + "\r");
    }

    /** Returns when both ends have the link. */
    void call(AGWClient called, List<String> via) {
        call(called.callsign, via);
        called.accept(callsign);
    }

    void accept(String station) {
        assertThat(next('C').text()).startsWith("*** CONNECTED To Station " + station + "\r");
        remote = station;
    }

    /** Sends text in pieces that each fit a frame. */
    void send(byte[] bytes) {
        for (int at = 0; at < bytes.length; at += PACLEN) {
            sendWhole(TEXT, Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + PACLEN)));
        }
    }

    void sendWhole(int pid, byte[] bytes) {
        write('D', pid, bytes);
    }

    /** Requires that exactly these bytes come next. */
    void expect(byte[] bytes) {
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        while (received.size() < bytes.length) {
            received.writeBytes(next('D').data());
        }
        assertThat(Arrays.mismatch(received.toByteArray(), bytes))
                .as("the first wrong byte at " + callsign)
                .isEqualTo(-1);
    }

    /** Both ends send at once, and each must get what the other sent. */
    void exchange(AGWClient other, int length) {
        byte[] out = randomBytes(callsign, length);
        byte[] back = randomBytes(other.callsign, length);
        send(out);
        other.send(back);
        other.expect(out);
        expect(back);
    }

    /** Sends, and requires that the other end gets the same. */
    void sendTo(AGWClient other, int length) {
        byte[] bytes = randomBytes(callsign, length);
        send(bytes);
        other.expect(bytes);
    }

    /** Returns the text that comes, up to the end of the frame that completes a phrase. */
    String readUntil(String phrase) {
        StringBuilder text = new StringBuilder();
        while (text.indexOf(phrase) < 0) {
            text.append(next('D').text());
        }
        return text.toString();
    }

    /** Asks to disconnect, and does not wait. */
    void askToEnd() {
        write('d', 0);
    }

    void hangUp() {
        askToEnd();
        awaitEnd();
    }

    /** Requires that the link ends next, and not for want of an answer. So no data came twice at its end. */
    void awaitEnd() {
        assertThat(next('d').text()).startsWith("*** DISCONNECTED From Station " + remote + "\r");
    }

    /** Returns the server's next frame, which must be of this kind. */
    Frame next(char kind) {
        try {
            Frame frame = frames.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            if (frame == null || frame.kind() != kind) {
                throw new AssertionError(callsign + " waited for '" + kind + "', and got "
                        + (frame == null ? "nothing" : "'" + frame.kind() + "': " + frame.text()));
            }
            return frame;
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void write(char kind, int pid, byte... data) {
        ByteBuffer frame = ByteBuffer.allocate(HEADER_BYTES + data.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(0, (byte) radioPort)
                .put(KIND, (byte) kind)
                .put(PID, (byte) pid)
                .put(FROM, callsign.getBytes(US_ASCII))
                .put(TO, remote.getBytes(US_ASCII))
                .putInt(LENGTH, data.length)
                .put(HEADER_BYTES, data);
        try {
            while (frame.hasRemaining()) {
                socket.write(frame);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void readFrames() {
        try {
            while (true) {
                ByteBuffer header = ByteBuffer.wrap(read(HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
                frames.add(new Frame(
                        (char) header.get(KIND),
                        header.get(PID) & 0xff,
                        new String(read(header.getInt(LENGTH)), ISO_8859_1)));
            }
        } catch (IOException e) {
            frames.add(new Frame(BROKEN, 0, e.toString()));
        }
    }

    private byte[] read(int length) throws IOException {
        byte[] bytes = new byte[length];
        for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
            if (socket.read(rest) < 0) {
                throw new EOFException("the server closed the connection");
            }
        }
        return bytes;
    }
}
