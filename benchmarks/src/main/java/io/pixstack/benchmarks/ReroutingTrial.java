package io.pixstack.benchmarks;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** One run of the stream from src to dst, with the short path taken down in the middle. */
final class ReroutingTrial {
    /**
     * What a trial found.
     *
     * @param resumed from typing {@code down} until the stream arrives again without a gap
     * @param lost how many packets of the stream never arrived
     */
    record Result(Duration resumed, int lost) {}

    static final Duration INTERVAL = Duration.ofMillis(5);

    private static final int PACKETS_BEFORE = 200;
    private static final int PACKETS_AFTER = 400;
    private static final Duration SETTLING = Duration.ofSeconds(3);
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final String MARK = "packet-";

    private final LoopNetwork network;
    private final List<Long> sentAt = new ArrayList<>();

    ReroutingTrial(LoopNetwork network) {
        this.network = network;
    }

    /** Takes down the interfaces of short that have these numbers. */
    Result run(List<Integer> interfaces) throws IOException, InterruptedException {
        repeatUntil("srcR", "lr", "srcR", LoopNetwork.DESTINATION + "\\s+" + LoopNetwork.SHORT + "\\s");
        repeatUntil("src", "send " + LoopNetwork.DESTINATION + " 0 probe", "dst", "probe");
        repeatUntil("long1", "lr", "long1", LoopNetwork.DESTINATION);
        repeatUntil("long2", "lr", "long2", LoopNetwork.DESTINATION);
        Thread.sleep(SETTLING.toMillis());

        stream(PACKETS_BEFORE);
        long typedAt = System.nanoTime();
        for (int each : interfaces) {
            network.node("short").type("down " + each);
        }
        do {
            stream(PACKETS_AFTER);
        } while (!lastPacketArrives() && System.nanoTime() - typedAt < PATIENCE.toNanos());

        List<NodeProcess.Line> confirmations = network.node("short").linesWith("is now disabled");
        if (confirmations.size() != interfaces.size()) {
            throw new IOException("short did not take its interfaces down");
        }
        return judge(typedAt, confirmations.get(confirmations.size() - 1).nanos());
    }

    /** Only a packet that was sent after short had confirmed is sure to have gone the long way. */
    private Result judge(long typedAt, long confirmedAt) throws IOException {
        Map<Integer, Long> arrivals = new HashMap<>();
        for (NodeProcess.Line line : network.node("dst").linesWith(MARK)) {
            String number = line.text().substring(line.text().indexOf(MARK) + MARK.length());
            arrivals.putIfAbsent(Integer.valueOf(number.strip()), line.nanos());
        }
        int first = sentAt.size();
        while (first > 0 && arrivals.containsKey(first - 1) && sentAt.get(first - 1) - confirmedAt > 0) {
            first--;
        }
        Long resumedAt = arrivals.get(first);
        if (resumedAt == null) {
            throw new IOException(
                    arrivals.size() + " of " + sentAt.size() + " packets arrived, and delivery never resumed");
        }
        return new Result(Duration.ofNanos(resumedAt - typedAt), sentAt.size() - arrivals.size());
    }

    /** Gives the stream's tail time to arrive, since on a busy machine the consoles fall behind. */
    private boolean lastPacketArrives() throws InterruptedException {
        for (int tenths = 0; tenths < 20; tenths++) {
            Thread.sleep(100);
            if (!network.node("dst").linesWith(MARK + (sentAt.size() - 1) + "$").isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private void stream(int packets) throws IOException, InterruptedException {
        long start = System.nanoTime();
        for (int i = 0; i < packets; i++) {
            TimeUnit.NANOSECONDS.sleep(start + i * INTERVAL.toNanos() - System.nanoTime());
            int number = sentAt.size();
            sentAt.add(System.nanoTime());
            network.node("src").type("send " + LoopNetwork.DESTINATION + " 0 " + MARK + number);
        }
    }

    private void repeatUntil(String typist, String command, String printer, String regex)
            throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (network.node(printer).linesWith(regex).isEmpty()) {
            if (System.nanoTime() - deadline > 0) {
                throw new IOException("the network did not converge: " + printer + " never printed " + regex);
            }
            network.node(typist).type(command);
            Thread.sleep(200);
        }
    }
}
