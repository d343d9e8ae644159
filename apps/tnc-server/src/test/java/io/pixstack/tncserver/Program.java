package io.pixstack.tncserver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** An AGW client, with a codec of its own. */
final class Program {
    /** What the server sent. {@code inOneWrite} is whether it came whole. */
    @SuppressWarnings("ArrayRecordComponent")
    record Frame(int port, char kind, int pid, String from, String to, byte[] data, Duration at, boolean inOneWrite) {
        String text() {
            return new String(data, ISO_8859_1);
        }

        int number() {
            return ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN).getInt();
        }
    }

    final FakeSocket socket;
    final List<Frame> all = new ArrayList<>();

    private final Air air;
    private final List<Frame> unread = new ArrayList<>();
    private final ByteArrayOutputStream data = new ByteArrayOutputStream();
    private ByteBuffer partial = ByteBuffer.allocate(0);

    Program(Air air, FakeSocket socket) {
        this.air = air;
        this.socket = socket;
        socket.onWrite = this::receive;
    }

    static byte[] frame(int port, char kind, int pid, String from, String to, byte[] data) {
        return ByteBuffer.allocate(36 + data.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(0, (byte) port)
                .put(4, (byte) kind)
                .put(6, (byte) pid)
                .put(8, bytes(from))
                .put(18, bytes(to))
                .putInt(28, data.length)
                .put(36, data)
                .array();
    }

    static byte[] bytes(String text) {
        return text.getBytes(ISO_8859_1);
    }

    static String text(byte[] bytes) {
        return new String(bytes, ISO_8859_1);
    }

    static byte[] random(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    static String path(String... digipeaters) {
        StringBuilder path = new StringBuilder().append((char) digipeaters.length);
        Arrays.stream(digipeaters).forEach(call -> path.append(call).append("\0".repeat(10 - call.length())));
        return path.toString();
    }

    void send(char kind) {
        send(0, kind, "", "");
    }

    void send(int port, char kind, String from, String to) {
        send(port, kind, 0, from, to, new byte[0]);
    }

    void send(int port, char kind, int pid, String from, String to, byte[] contents) {
        socket.arrive(frame(port, kind, pid, from, to, contents));
    }

    /** Sends text on port 0, in pieces and without waiting. */
    void write(String from, String to, byte[] text, int piece) {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        for (int at = 0; at < text.length; at += piece) {
            frames.writeBytes(
                    frame(0, 'D', 0xf0, from, to, Arrays.copyOfRange(text, at, Math.min(text.length, at + piece))));
        }
        socket.arrive(frames.toByteArray());
    }

    /** Sends a request, whose answer must come within a second. */
    Frame ask(int port, char kind, String from, String to) {
        send(port, kind, from, to);
        return next(kind, 1);
    }

    void call(String from, String to) {
        send(0, 'C', from, to);
        next('C', 300);
    }

    /** Waits for the next frame of a kind. */
    Frame next(char kind, int seconds) {
        air.await(seconds, () -> unread.stream().anyMatch(frame -> frame.kind() == kind));
        Frame frame =
                unread.stream().filter(each -> each.kind() == kind).findFirst().orElseThrow();
        unread.remove(frame);
        return frame;
    }

    List<Frame> frames(char kind) {
        return all.stream().filter(frame -> frame.kind() == kind).toList();
    }

    String kinds() {
        StringBuilder kinds = new StringBuilder();
        all.forEach(frame -> kinds.append(frame.kind()));
        return kinds.toString();
    }

    /** Returns the data of every {@code D} so far. */
    byte[] data() {
        return data.toByteArray();
    }

    void awaitData(int length, int seconds) {
        air.await(seconds, () -> data.size() >= length);
    }

    private void receive(byte[] bytes) {
        boolean fresh = !partial.hasRemaining();
        partial = ByteBuffer.allocate(partial.remaining() + bytes.length)
                .put(partial)
                .put(bytes)
                .flip()
                .order(ByteOrder.LITTLE_ENDIAN);
        while (partial.remaining() >= 36 && partial.remaining() >= 36 + partial.getInt(partial.position() + 28)) {
            byte[] contents = new byte[partial.getInt(partial.position() + 28)];
            byte[] header = new byte[36];
            partial.get(header).get(contents);
            Frame frame = new Frame(
                    header[0] & 0xff,
                    (char) header[4],
                    header[6] & 0xff,
                    new String(header, 8, 10, ISO_8859_1).replace("\0", ""),
                    new String(header, 18, 10, ISO_8859_1).replace("\0", ""),
                    contents,
                    air.time.elapsed(),
                    fresh);
            all.add(frame);
            if (frame.kind() == 'D') {
                data.writeBytes(contents);
            } else {
                unread.add(frame);
            }
        }
    }
}
