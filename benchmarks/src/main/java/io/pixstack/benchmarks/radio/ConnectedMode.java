package io.pixstack.benchmarks.radio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An AX.25 link between two AGW clients, each on a Dire Wolf or a node. The caller sends. */
final class ConnectedMode implements AutoCloseable {
    /** Neither callsign is a station's own. */
    static final String CALLER = "KD2XQP-5";

    static final String CALLED = "VE3MLH-10";

    /** The callsign that the modems are told to call with version 2.0. */
    static final String OLD_STATION = "VE3MLH-2";

    /** The bench's name for its second modem. */
    private static final String DIGIPEATER = "TNC1";

    private static final int PACLEN = 256;

    private final BlockingQueue<AGWClient.Frame> frames = new LinkedBlockingQueue<>();
    private final AGWClient caller;
    private final AGWClient called;
    private final boolean digipeated;

    private ConnectedMode(Path near, Path far, String callsign, boolean digipeated)
            throws IOException, InterruptedException {
        this.digipeated = digipeated;
        caller = new AGWClient(near, CALLER);
        called = new AGWClient(far, callsign);
        register(caller);
        register(called);
    }

    /** Registers a client at each of two AGW servers. The call will name no path. */
    static ConnectedMode between(Path near, Path far) throws IOException, InterruptedException {
        return new ConnectedMode(near, far, CALLED, false);
    }

    /** The same for Dire Wolf's own connected mode at both ends of the line, with a digipeater for two hops. */
    static ConnectedMode betweenModems(Bench bench, String called) throws IOException, InterruptedException {
        return new ConnectedMode(
                bench.socket(Channel.NEAR, "AGW"),
                bench.socket(bench.channel.far(), "AGW"),
                called,
                bench.channel.hops() > 1);
    }

    /** The time from the request to connect until the caller is told that it has the link. */
    double call(Duration limit) throws IOException, InterruptedException {
        long start = System.nanoTime();
        connect();
        for (AGWClient.Frame frame = next(start, limit); frame != null; frame = next(start, limit)) {
            if (frame.client() == caller && frame.kind() == 'C') {
                return Samples.since(start);
            }
        }
        return Samples.UNFINISHED;
    }

    /**
     * The time from the request to connect until the receiver has the last of some random bytes.
     *
     * @param afterXID whether the data waits until the stations have agreed on their window
     */
    double transfer(int bytes, boolean afterXID, Duration limit) throws IOException, InterruptedException {
        byte[] file = Content.RANDOM.bytes(bytes);
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        boolean sent = false;
        if (afterXID) {
            caller.send('m', "");
        }
        long start = System.nanoTime();
        connect();
        while (received.size() < file.length) {
            AGWClient.Frame frame = next(start, limit);
            if (frame == null) {
                return Samples.UNFINISHED;
            } else if (frame.client() == called && frame.kind() == 'D') {
                received.writeBytes(frame.text().getBytes(ISO_8859_1));
            } else if (frame.client() == caller && !sent && (afterXID ? isXIDAnswer(frame) : frame.kind() == 'C')) {
                send(file);
                sent = true;
            }
        }
        double seconds = Samples.since(start);
        if (!Arrays.equals(file, received.toByteArray())) {
            throw new IOException("the link delivered other bytes than were sent");
        }
        return seconds;
    }

    @Override
    public void close() throws IOException {
        caller.close();
        called.close();
    }

    private void register(AGWClient client) throws IOException, InterruptedException {
        client.deliverTo(frames);
        client.send('X', "");
        AGWClient.Frame answer = frames.poll(30, TimeUnit.SECONDS);
        if (answer == null || answer.kind() != 'X' || !answer.text().equals("\1")) {
            throw new IOException("an AGW server did not register " + client.callsign);
        }
    }

    /** Returns the next frame for either client, or null if the time is up or the link has ended. */
    private AGWClient.@Nullable Frame next(long start, Duration limit) throws IOException, InterruptedException {
        AGWClient.Frame frame = frames.poll(start + limit.toNanos() - System.nanoTime(), TimeUnit.NANOSECONDS);
        if (frame != null && frame.kind() == AGWClient.BROKEN) {
            throw new IOException(frame.text());
        }
        return frame == null || frame.kind() == 'd' ? null : frame;
    }

    private void connect() throws IOException {
        if (digipeated) {
            byte[] countAndPath = ("\1" + DIGIPEATER).getBytes(US_ASCII);
            caller.send('v', called.callsign, Arrays.copyOf(countAndPath, 1 + AGWClient.CALL_BYTES));
        } else {
            caller.send('C', called.callsign);
        }
    }

    private void send(byte[] file) throws IOException {
        for (int at = 0; at < file.length; at += PACLEN) {
            caller.send('D', called.callsign, Arrays.copyOfRange(file, at, Math.min(file.length, at + PACLEN)));
        }
    }

    private boolean isXIDAnswer(AGWClient.Frame monitored) {
        return monitored.kind() == 'S'
                && monitored.text().contains("Fm " + called.callsign)
                && monitored.text().contains("<XID");
    }
}
