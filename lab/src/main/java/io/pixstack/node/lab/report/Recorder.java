package io.pixstack.node.lab.report;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabObserver;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.observe.NodeView;
import io.pixstack.sim.media.Port;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a report replays. Times are in microseconds, and a node is its position in the lab's list. The budgets
 * together keep a report under 10 MB.
 */
final class Recorder implements LabObserver {
    private static final int MOST_FLOWS = 1000;
    private static final int MOST_REQUESTS = 120_000;
    private static final int ROUTE_BUDGET = 500_000;
    private static final int OUTAGE_BUDGET = 40_000;
    private static final int STORY_BUDGET = 100_000;
    private static final int COST_OF_A_LINE = 40;

    /** A broadcast by a routing protocol. */
    record Request(long at, int node) {}

    final Timeline timeline = new Timeline();
    final Sample<Request> requests = new Sample<>(MOST_REQUESTS);
    final Sample<Span> stops = new Sample<>(OUTAGE_BUDGET);
    final Sample<Span> cuts = new Sample<>(OUTAGE_BUDGET);
    final Sample<Happening> events = new Sample<>(STORY_BUDGET);

    /** Apart from the events, so that a talkative node does not crowd them out. */
    final Sample<Happening> output = new Sample<>(STORY_BUDGET);

    /** By the flow's position in the lab's traffic. */
    final SortedMap<Integer, RouteHistory> flows = new TreeMap<>();

    private final Lab lab;
    private final Map<String, Integer> nodes = new HashMap<>();
    private final Map<String, Span> stopped = new HashMap<>();
    private final Map<Set<Port>, Span> severed = new HashMap<>();

    Recorder(Lab lab) {
        this.lab = lab;
        List<LabSpec.Flow> traffic = lab.spec().flows();
        lab.spec().nodes().forEach(node -> nodes.put(node.name(), nodes.size()));
        int followed = Math.min(MOST_FLOWS, traffic.size());
        for (long i = 0; i < followed; i++) {
            int index = (int) (i * traffic.size() / followed);
            LabSpec.Flow flow = traffic.get(index);
            flows.put(
                    index,
                    new RouteHistory(
                            lab.nameOf(flow.from()), lab.nameOf(flow.to()), flow.workload(), ROUTE_BUDGET / followed));
        }
    }

    static long micros(Duration duration) {
        return TimeUnit.MICROSECONDS.convert(duration);
    }

    int numberOf(String node) {
        return Objects.requireNonNull(nodes.get(node), node);
    }

    /** Returns the node of {@code node:interface}, or of a name alone. */
    int numberAt(String endpoint) {
        return numberOf(nodes.containsKey(endpoint) ? endpoint : endpoint.split(":", 2)[0].strip());
    }

    @Override
    public void transmitted(Port sender, Message frame) {
        boolean routing = frame.priority() == Priority.ROUTING;
        timeline.transmitted(now(), routing);
        if (routing && sender.isBroadcast(frame)) {
            requests.add(new Request(now(), numberOf(sender.node())), 1);
        }
    }

    @Override
    public void sent(int flow) {
        timeline.sent(now());
    }

    @Override
    public void delivered(int flow, Duration latency, List<String> path) {
        timeline.delivered(micros(lab.elapsed().minus(latency)), micros(latency));
        RouteHistory history = flows.get(flow);
        if (history != null) {
            // A response's path is turned round, so that a flow's route does not flip with each exchange.
            List<String> route = new ArrayList<>(path);
            if (!route.get(0).equals(history.source)) {
                Collections.reverse(route);
            }
            history.delivered(now(), route.stream().mapToInt(this::numberOf).toArray());
        }
    }

    @Override
    public void streamed(int flow, int bytes) {
        timeline.streamed(now(), bytes);
    }

    @Override
    public void linkChanged(Port one, Port other, boolean cut) {
        Set<Port> pair = Set.copyOf(List.of(one, other));
        if (cut) {
            severed.computeIfAbsent(
                    pair, key -> new Span(now(), numberOf(one.node()), numberOf(other.node())).keptIn(cuts));
        } else {
            end(severed.remove(pair));
        }
    }

    @Override
    public void started(NodeView node) {
        end(stopped.remove(node.name()));
    }

    @Override
    public void stopping(NodeView node) {
        stopped.computeIfAbsent(node.name(), name -> new Span(now(), numberOf(name)).keptIn(stops));
    }

    @Override
    public void happened(Happening happening) {
        int cost = COST_OF_A_LINE + happening.text().length();
        switch (happening.kind()) {
            case EVENT -> events.add(happening, cost);
            case OUTPUT, WARNING -> output.add(happening, cost);
            case NOTE, PATH -> {} // The map already shows routes and paths.
        }
    }

    private void end(@Nullable Span outage) {
        if (outage != null) {
            outage.until = now();
        }
    }

    private long now() {
        return micros(lab.elapsed());
    }
}
