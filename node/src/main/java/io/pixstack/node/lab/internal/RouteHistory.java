package io.pixstack.node.lab.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The paths by which one flow's packets arrived, each from its first delivery to its last. */
final class RouteHistory {
    final String source;
    final String destination;
    final Sample<Span> routes;

    /** The microseconds after a delivery for which its route counts as in use. It outlasts one lost packet. */
    final long patience;

    private @Nullable Span latest;

    RouteHistory(FlowRun flow, int budget) {
        source = flow.source.name();
        destination = flow.destination.name();
        routes = new Sample<>(budget);
        patience = Recorder.micros(flow.spec.every().plus(flow.spec.jitter())) / 2 * 5;
    }

    void delivered(long at, int[] path) {
        if (latest == null || at - latest.until > patience || !Arrays.equals(path, latest.nodes)) {
            latest = new Span(at, path).keptIn(routes);
        }
        latest.until = at;
    }
}
