package io.pixstack.benchmarks.radio;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The bench's record of when transmitters went on and off. Times are seconds since 1970. */
record AirLog(Path file) {
    static double now() {
        return (double) System.currentTimeMillis() / 1000;
    }

    /**
     * Waits until nobody has transmitted for a while, counted from this call at the earliest.
     *
     * @return the seconds from this call to the end of the last transmission, or {@link Samples#UNFINISHED}
     */
    double awaitQuiet(Duration quiet, Duration limit) throws IOException, InterruptedException {
        double start = now();
        while (true) {
            double lastBusy = Math.max(start, lastBusy());
            if (lastBusy - start > (double) limit.toSeconds()) {
                return Samples.UNFINISHED;
            }
            if (now() - lastBusy >= (double) quiet.toSeconds()) {
                return lastBusy - start;
            }
            Thread.sleep(200);
        }
    }

    private double lastBusy() throws IOException {
        List<String> lines = Files.readAllLines(file);
        if (lines.isEmpty()) {
            return 0;
        }
        if (2 * lines.stream().filter(line -> line.endsWith(" off")).count() < lines.size()) {
            return now();
        }
        String last = lines.get(lines.size() - 1);
        return Double.parseDouble(last.substring(0, last.indexOf(' ')));
    }
}
