package io.pixstack.node.lab;

import io.pixstack.api.util.Durations;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.internal.traffic.Latencies;
import io.pixstack.node.lab.internal.traffic.StreamRun;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/** What one flow's streams have carried so far, or those of several flows together. */
public final class Transfer {
    private final long bytesDelivered;
    private final Duration busy;
    private final boolean ofSeveral;
    private final int finite;
    private final int completed;
    private final Duration slowest;
    private final Optional<String> failure;
    private final long retransmissions;
    private final long exchanges;
    private final Optional<Duration> meanExchange;
    private final Optional<Duration> p95Exchange;

    Transfer(List<StreamRun> flows) {
        bytesDelivered = flows.stream().mapToLong(StreamRun::bytesDelivered).sum();
        busy = StreamRun.timeUnderWay(flows);
        ofSeveral = flows.size() > 1;
        finite = (int) flows.stream()
                .filter(flow -> flow.workload.isFinite() || flow.completedAt().isPresent())
                .count();
        List<Duration> times = flows.stream()
                .flatMap(flow -> flow.completedAt().map(end -> end.minus(flow.start())).stream())
                .toList();
        completed = times.size();
        slowest = times.stream().reduce(Duration.ZERO, Durations::max);
        failure = flows.stream().flatMap(flow -> flow.failure().stream()).findFirst();
        retransmissions = flows.stream().mapToLong(StreamRun::retransmissions).sum();
        Latencies all = new Latencies();
        flows.forEach(flow -> all.addAll(flow.exchanges()));
        exchanges = all.count();
        meanExchange = all.mean();
        p95Exchange = all.percentile(95);
    }

    /** Returns the bytes that have arrived in order and intact, in both directions. */
    public long bytesDelivered() {
        return bytesDelivered;
    }

    /**
     * Returns the bytes delivered for each second in which a flow was under way, unless there was no such time. A flow is
     * under way from its start until it completes or reaches its stop, even if it has failed.
     */
    public OptionalDouble goodput() {
        return busy.isZero()
                ? OptionalDouble.empty()
                : OptionalDouble.of((double) bytesDelivered * 1e9 / (double) busy.toNanos());
    }

    /** Returns the time from a flow's start to its completion. Of several, it is the longest, once all that can have completed. */
    public Optional<Duration> completedIn() {
        return completed > 0 && completed == finite ? Optional.of(slowest) : Optional.empty();
    }

    /** Returns the share of the flows that have completed, among those that have an end, if any has. */
    public OptionalDouble completedRatio() {
        return finite == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) completed / finite);
    }

    /** Returns why a stream failed, if one did. Of several flows, it is the reason of the first that has one. */
    public Optional<String> failure() {
        return failure;
    }

    /** Returns how many packets either end has sent again. */
    public long retransmissions() {
        return retransmissions;
    }

    /** Returns how many requests have had their whole response. */
    public long exchanges() {
        return exchanges;
    }

    public Optional<Duration> meanExchange() {
        return meanExchange;
    }

    public Optional<Duration> p95Exchange() {
        return p95Exchange;
    }

    /** Returns the main figures for people, as in {@code 20480 bytes at 683 bytes/s, completed in 30s}. */
    @Override
    public String toString() {
        if (busy.isZero() && bytesDelivered == 0 && completed == 0) {
            return "not started";
        }
        StringBuilder text = new StringBuilder(bytesDelivered + (bytesDelivered == 1 ? " byte" : " bytes"));
        goodput().ifPresent(rate -> text.append(String.format(Locale.ROOT, rate < 100 ? " at %.1f" : " at %.0f", rate))
                .append(" bytes/s"));
        if (ofSeveral && finite > 0) {
            text.append(", " + completed + " of " + finite + (finite == 1 ? " flow" : " flows") + " completed");
            completedIn().ifPresent(time -> text.append(", the slowest in " + Text.duration(time)));
        } else if (finite == 1) {
            text.append(completed == 1 ? ", completed in " + Text.duration(slowest) : ", unfinished");
        }
        return text.toString();
    }
}
