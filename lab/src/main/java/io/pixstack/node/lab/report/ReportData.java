package io.pixstack.node.lab.report;

import com.fasterxml.jackson.core.JsonGenerator;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.LabResults;
import io.pixstack.node.lab.StreamResults;
import io.pixstack.node.lab.Transfer;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.sim.motion.Track;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Writes the data of a report's page. Times are in microseconds and places in metres. Long lists hold arrays, to save
 * space:
 *
 * <ul>
 *   <li>{@code tracks}: for each node, null or a list of {@code [time, x, y]}
 *   <li>{@code requests}: {@code [time, node]}
 *   <li>{@code stops}, {@code cuts} and a flow's {@code routes}: {@code [from, until or null, [nodes]]}
 *   <li>{@code timeline.slices}: {@code [sent, delivered, sum of latencies, slowest, frames, routing frames, bytes of streams]}
 * </ul>
 */
final class ReportData {
    private static final int MOST_VERDICTS = 500;

    @FunctionalInterface
    private interface Item<T> {
        void write(T item) throws IOException;
    }

    private final JsonGenerator json;
    private final Recorder recorder;
    private final List<String> thinned = new ArrayList<>();

    ReportData(JsonGenerator json, Recorder recorder) {
        this.json = json;
        this.recorder = recorder;
    }

    void write(String title, LabSpec spec, LabResults results, StreamResults streams) throws IOException {
        json.writeStartObject();
        json.writeStringField("title", title);
        // JavaScript's numbers cannot hold every long.
        json.writeStringField("seed", Long.toString(results.seed()));
        time("duration", Optional.of(results.elapsed()));
        list("nodes", spec.nodes(), node -> json.writeString(node.name()));
        list(
                "links",
                spec.links(),
                link -> numbers(link.endpoints().stream()
                        .mapToLong(recorder::numberAt)
                        .distinct()
                        .toArray()));
        field(spec, results.elapsed());
        totals(results);
        if (!streams.flows().isEmpty()) {
            transfer(streams.total());
        }
        flows(spec, results.flows(), streams);
        list("requests", kept(recorder.requests, "requests"), request -> numbers(request.at(), request.node()));
        list("stops", kept(recorder.stops, "stops"), this::span);
        list("cuts", kept(recorder.cuts, "cuts"), this::span);
        timeline(recorder.timeline);
        events();
        expectations(results.verdicts());
        list("thinned", thinned, json::writeString);
        json.writeEndObject();
    }

    private void field(LabSpec spec, Duration end) throws IOException {
        LabSpec.Field field = spec.field().orElse(null);
        List<List<Track.Waypoint>> tracks =
                new ArrayList<>(Collections.nCopies(spec.nodes().size(), List.of()));
        if (field != null) {
            Iterator<Track> given =
                    field.movement().tracks(spec.seed(), spec.duration()).iterator();
            field.endpoints()
                    .forEach(
                            endpoint -> tracks.set(recorder.numberAt(endpoint), ReportTracks.until(given.next(), end)));
        }
        long waypoints = tracks.stream().mapToLong(List::size).sum();
        if (waypoints > ReportTracks.MOST_WAYPOINTS) {
            tracks.replaceAll(track -> ReportTracks.thinned(
                    track, (int) Math.max(2, (long) track.size() * ReportTracks.MOST_WAYPOINTS / waypoints)));
            admit(tracks.stream().mapToLong(List::size).sum(), waypoints, "waypoints");
        }
        json.writeNumberField("range", field == null ? 0 : field.range());
        list("tracks", tracks, this::track);
    }

    private void track(List<Track.Waypoint> waypoints) throws IOException {
        if (waypoints.isEmpty()) {
            json.writeNull();
            return;
        }
        json.writeStartArray();
        for (Track.Waypoint waypoint : waypoints) {
            json.writeStartArray();
            json.writeNumber(Recorder.micros(waypoint.at()));
            json.writeNumber(Math.rint(waypoint.position().x() * 100) / 100);
            json.writeNumber(Math.rint(waypoint.position().y() * 100) / 100);
            json.writeEndArray();
        }
        json.writeEndArray();
    }

    private void totals(LabResults results) throws IOException {
        json.writeObjectFieldStart("total");
        traffic(results.total());
        json.writeEndObject();
        json.writeNumberField("transmissions", results.transmissions());
        json.writeNumberField("routingTransmissions", results.routingTransmissions());
        json.writeNumberField("routingBytes", results.routingBytes());
        time("airtime", Optional.of(results.airtime()));
        counts("framesLost", results.framesLost());
    }

    private void flows(LabSpec spec, List<LabResults.Flow> flows, StreamResults streams) throws IOException {
        List<LabSpec.Flow> planned = spec.flows();
        json.writeNumberField("flowCount", flows.size());
        list("flows", recorder.flows.entrySet(), followed -> {
            LabResults.Flow flow = flows.get(followed.getKey());
            RouteHistory history = followed.getValue();
            json.writeStartObject();
            json.writeNumberField("from", recorder.numberOf(history.source));
            json.writeNumberField("to", recorder.numberOf(history.destination));
            traffic(flow.traffic());
            Transfer transfer = streams.flows().get(followed.getKey());
            if (transfer != null) {
                transfer(transfer);
                LabSpec.Flow plan = planned.get(followed.getKey());
                time("end", transfer.completedIn().map(plan.start()::plus).or(() -> Optional.ofNullable(plan.stop())));
            }
            json.writeNumberField("patience", history.patience);
            list("routes", history.routes.items(), this::span);
            json.writeEndObject();
        });
        Collection<RouteHistory> histories = recorder.flows.values();
        admit(histories.size(), flows.size(), "flows");
        admit(
                histories.stream().mapToLong(each -> each.routes.items().size()).sum(),
                histories.stream().mapToLong(each -> each.routes.offered()).sum(),
                "routes");
    }

    private void traffic(LabResults.Traffic traffic) throws IOException {
        json.writeNumberField("sent", traffic.sent());
        json.writeNumberField("delivered", traffic.delivered());
        json.writeNumberField("inFlight", traffic.inFlight());
        time("latency", traffic.meanLatency());
        time("p95", traffic.p95Latency());
        number("hops", traffic.meanHops());
        counts("drops", traffic.drops());
    }

    private void transfer(Transfer transfer) throws IOException {
        json.writeObjectFieldStart("stream");
        json.writeNumberField("bytes", transfer.bytesDelivered());
        number("goodput", transfer.goodput());
        time("completed", transfer.completedIn());
        number("completedRatio", transfer.completedRatio());
        json.writeStringField("failure", transfer.failure().map(Text::escape).orElse(null));
        json.writeNumberField("retransmissions", transfer.retransmissions());
        json.writeNumberField("exchanges", transfer.exchanges());
        time("exchange", transfer.meanExchange());
        time("exchangeP95", transfer.p95Exchange());
        json.writeEndObject();
    }

    private void number(String key, OptionalDouble value) throws IOException {
        if (value.isPresent()) {
            json.writeNumberField(key, value.getAsDouble());
        }
    }

    private void timeline(Timeline timeline) throws IOException {
        json.writeObjectFieldStart("timeline");
        json.writeNumberField("step", timeline.step());
        list(
                "slices",
                timeline.slices(),
                each -> numbers(
                        each.sent,
                        each.delivered,
                        each.latencies,
                        each.slowest,
                        each.frames,
                        each.routingFrames,
                        each.streamed));
        json.writeEndObject();
    }

    private void events() throws IOException {
        List<Happening> story = new ArrayList<>(kept(recorder.events, "events"));
        story.addAll(kept(recorder.output, "lines of output"));
        story.sort(Comparator.comparing(Happening::at));
        list("events", story, happening -> {
            json.writeStartObject();
            time("at", Optional.of(happening.at()));
            json.writeStringField("kind", Text.word(happening.kind()));
            json.writeStringField("node", happening.node());
            json.writeStringField("text", happening.text());
            json.writeEndObject();
        });
    }

    private void expectations(List<LabResults.Verdict> verdicts) throws IOException {
        List<LabResults.Verdict> failedFirst = verdicts.stream()
                .sorted(Comparator.comparing(LabResults.Verdict::met))
                .limit(MOST_VERDICTS)
                .toList();
        admit(failedFirst.size(), verdicts.size(), "expectations");
        json.writeNumberField(
                "failed", verdicts.stream().filter(verdict -> !verdict.met()).count());
        list("expectations", failedFirst, verdict -> {
            json.writeStartObject();
            json.writeBooleanField("met", verdict.met());
            json.writeStringField("text", verdict.text());
            json.writeEndObject();
        });
    }

    private <T> List<T> kept(Sample<T> sample, String what) {
        List<T> items = sample.items();
        admit(items.size(), sample.offered(), what);
        return items;
    }

    private void admit(long kept, long all, String what) {
        if (kept < all) {
            thinned.add(String.format(Locale.ROOT, "%,d of the %,d %s", kept, all, what));
        }
    }

    private void span(Span span) throws IOException {
        json.writeStartArray();
        json.writeNumber(span.from);
        if (span.until == Span.OPEN) {
            json.writeNull();
        } else {
            json.writeNumber(span.until);
        }
        json.writeArray(span.nodes, 0, span.nodes.length);
        json.writeEndArray();
    }

    private void counts(String key, Map<String, Long> counts) throws IOException {
        list(key, counts.entrySet(), count -> {
            json.writeStartArray();
            json.writeString(count.getKey());
            json.writeNumber(count.getValue());
            json.writeEndArray();
        });
    }

    private void time(String key, Optional<Duration> time) throws IOException {
        if (time.isPresent()) {
            json.writeNumberField(key, Recorder.micros(time.get()));
        } else {
            json.writeNullField(key);
        }
    }

    private void numbers(long... values) throws IOException {
        json.writeArray(values, 0, values.length);
    }

    private <T> void list(String key, Collection<T> items, Item<T> writer) throws IOException {
        json.writeArrayFieldStart(key);
        for (T item : items) {
            writer.write(item);
        }
        json.writeEndArray();
    }
}
