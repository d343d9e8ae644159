package io.pixstack.node.lab.report;

import io.pixstack.api.util.Durations;
import io.pixstack.node.lab.workload.StreamWorkload;
import io.pixstack.node.lab.workload.Workload;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The paths by which one flow's packets arrived, each from its first delivery to its last. */
final class RouteHistory {
    private static final Duration UNKNOWN_GAP = Duration.ofMinutes(10);

    /** A stream's gaps depend on the network, and are this long on a slow radio. */
    private static final Duration STREAM_GAP = Duration.ofSeconds(30);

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
        Duration gap = workload instanceof StreamWorkload
                ? Durations.max(workload.longestGap(), STREAM_GAP)
                : workload.longestGap();
        patience = Recorder.micros(gap.isZero() ? UNKNOWN_GAP : gap) / 2 * 5;
    }

    void delivered(long at, int[] path) {
        if (latest == null || at - latest.until > patience || !Arrays.equals(path, latest.nodes)) {
            latest = new Span(at, path).keptIn(routes);
        }
        latest.until = at;
    }
}
