package io.pixstack.node.lab.report;

import io.pixstack.node.lab.workload.Workload;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The paths by which one flow's packets arrived, each from its first delivery to its last. */
final class RouteHistory {
    private static final Duration UNKNOWN_GAP = Duration.ofMinutes(10);

    final String source;
    final String destination;
    final Sample<Span> routes;

    /** The microseconds after a delivery for which its route counts as in use. It outlasts one lost packet. */
    final long patience;

    private @Nullable Span latest;

    RouteHistory(String source, String destination, Workload workload, int budget) {
        this.source = source;
        this.destination = destination;
        routes = new Sample<>(budget);
        patience = Recorder.micros(workload.longestGap().isZero() ? UNKNOWN_GAP : workload.longestGap()) / 2 * 5;
    }

    void delivered(long at, int[] path) {
        if (latest == null || at - latest.until > patience || !Arrays.equals(path, latest.nodes)) {
            latest = new Span(at, path).keptIn(routes);
        }
        latest.until = at;
    }
}
