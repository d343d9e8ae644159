package io.pixstack.benchmarks.radio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.EOFException;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Queue;

/** One callsign's connection to the AGWPE port of a modem or a node. */
final class AGWClient implements AutoCloseable {
    /** Each character of the text is one byte of the frame's data. */
    record Frame(AGWClient client, char kind, String text) {}

    static final int CALL_BYTES = 10;

    /** The kind of a frame that is not the server's: it says why the connection ended. */
    static final char BROKEN = '!';

    private static final int HEADER_BYTES = 36;
    private static final int KIND = 4;
    private static final int PID = 6;
    private static final int FROM = 8;
    private static final int TO = 18;
    private static final int LENGTH = 28;
    private static final byte NO_LAYER_3 = (byte) 0xF0;

    final String callsign;

    private final SocketChannel socket;

    AGWClient(Path socket, String callsign) throws IOException {
        this.socket = SocketChannel.open(UnixDomainSocketAddress.of(socket));
        this.callsign = callsign;
    }

    /** Adds each frame from the server to a queue, until the connection ends. */
    void deliverTo(Queue<Frame> frames) {
        Thread reader = new Thread(() -> read(frames), "AGW " + callsign);
        reader.setDaemon(true);
        reader.start();
    }

    void send(char kind, String to, byte... data) throws IOException {
        ByteBuffer frame = ByteBuffer.allocate(HEADER_BYTES + data.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(KIND, (byte) kind)
                .put(PID, NO_LAYER_3)
                .put(FROM, callsign.getBytes(US_ASCII))
                .put(TO, to.getBytes(US_ASCII))
                .putInt(LENGTH, data.length)
                .put(HEADER_BYTES, data);
        while (frame.hasRemaining()) {
            socket.write(frame);
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private void read(Queue<Frame> frames) {
        try {
            while (true) {
                ByteBuffer header = ByteBuffer.wrap(read(HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
                frames.add(
                        new Frame(this, (char) header.get(KIND), new String(read(header.getInt(LENGTH)), ISO_8859_1)));
            }
        } catch (IOException e) {
            frames.add(new Frame(this, BROKEN, e.toString()));
        }
    }

    private byte[] read(int length) throws IOException {
        byte[] bytes = new byte[length];
        for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
            if (socket.read(rest) < 0) {
                throw new EOFException("the server closed its AGW port");
            }
        }
        return bytes;
    }
}
