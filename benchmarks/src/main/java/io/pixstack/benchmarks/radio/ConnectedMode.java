package io.pixstack.benchmarks.radio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A file sent by Dire Wolf's own AX.25 connected mode, at its defaults. The caller sends. */
final class ConnectedMode {
    private static final String CALLER = "KD2XQP-7";
    private static final String CALLED = "VE3MLH-12";

    /** The bench's name for its second modem. */
    private static final String DIGIPEATER = "TNC1";

    private static final int PACLEN = 256;

    private final BlockingQueue<AGWClient.Frame> frames = new LinkedBlockingQueue<>();
    private final AGWClient caller;
    private final AGWClient called;

    private ConnectedMode(AGWClient caller, AGWClient called) {
        this.caller = caller;
        this.called = called;
    }

    /**
     * The time from the request to connect until the receiver has the last byte.
     *
     * @param afterXID whether the data waits until the stations have agreed on their window
     */
    static double time(Bench bench, boolean afterXID, Duration limit) throws IOException, InterruptedException {
        try (AGWClient caller = new AGWClient(bench.socket(Channel.NEAR, "AGW"), CALLER);
                AGWClient called = new AGWClient(bench.socket(bench.channel.far(), "AGW"), CALLED)) {
            ConnectedMode link = new ConnectedMode(caller, called);
            link.register(caller);
            link.register(called);
            return link.transfer(bench.channel, afterXID, limit);
        }
    }

    private void register(AGWClient client) throws IOException, InterruptedException {
        client.deliverTo(frames);
        client.send('X', "");
        AGWClient.Frame answer = frames.poll(30, TimeUnit.SECONDS);
        if (answer == null || answer.kind() != 'X' || !answer.text().equals("\1")) {
            throw new IOException("Dire Wolf did not register a callsign");
        }
    }

    private double transfer(Channel channel, boolean afterXID, Duration limit)
            throws IOException, InterruptedException {
        byte[] file = Content.RANDOM.bytes(channel.fileBytes());
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        boolean sent = false;
        caller.send('m', "");
        long start = System.nanoTime();
        connect(channel);
        while (received.size() < file.length) {
            AGWClient.Frame frame = frames.poll(start + limit.toNanos() - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (frame == null || frame.kind() == 'd') {
                return Samples.UNFINISHED;
            } else if (frame.kind() == AGWClient.BROKEN) {
                throw new IOException(frame.text());
            } else if (frame.client() == called && frame.kind() == 'D') {
                received.writeBytes(frame.text().getBytes(ISO_8859_1));
            } else if (frame.client() == caller && !sent && (afterXID ? isXIDAnswer(frame) : frame.kind() == 'C')) {
                send(file);
                sent = true;
            }
        }
        double seconds = Samples.since(start);
        if (!Arrays.equals(file, received.toByteArray())) {
            throw new IOException("Dire Wolf delivered other bytes than were sent");
        }
        return seconds;
    }

    private void connect(Channel channel) throws IOException {
        if (channel.hops() == 1) {
            caller.send('C', CALLED);
        } else {
            byte[] countAndPath = ("\1" + DIGIPEATER).getBytes(US_ASCII);
            caller.send('v', CALLED, Arrays.copyOf(countAndPath, 1 + AGWClient.CALL_BYTES));
        }
    }

    private void send(byte[] file) throws IOException {
        for (int at = 0; at < file.length; at += PACLEN) {
            caller.send('D', CALLED, Arrays.copyOfRange(file, at, Math.min(file.length, at + PACLEN)));
        }
    }

    private static boolean isXIDAnswer(AGWClient.Frame monitored) {
        return monitored.kind() == 'S'
                && monitored.text().contains("Fm " + CALLED)
                && monitored.text().contains("<XID");
    }
}
