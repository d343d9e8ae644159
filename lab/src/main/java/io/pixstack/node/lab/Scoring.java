package io.pixstack.node.lab;

import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.internal.traffic.FlowRun;
import io.pixstack.node.lab.internal.traffic.Flows;
import io.pixstack.node.lab.internal.traffic.Ledger;
import io.pixstack.node.lab.internal.traffic.Tally;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.spec.Measure;
import io.pixstack.node.lab.workload.DatagramWorkload;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Turns a run's counts into its results, and holds them against the lab's expectations. */
final class Scoring {
    private Scoring() {}

    static LabResults results(LabSpec spec, Duration elapsed, Ledger ledger, Flows flows, Script script) {
        ledger.settle();
        Tally total = new Tally();
        flows.all().forEach(flow -> total.addAll(flow.tally));
        Function<List<LabResults.Verdict>, LabResults> judged = verdicts -> new LabResults(
                spec.seed(),
                elapsed,
                traffic(total),
                flows.all().stream().map(Scoring::flow).toList(),
                ledger.transmissions(),
                ledger.routingTransmissions(),
                ledger.routingBytes(),
                ledger.airtime(),
                ledger.framesLost(),
                verdicts);
        LabResults figures = judged.apply(List.of());
        Transfer streams = new Transfer(flows.streams());
        return judged.apply(Stream.concat(
                        script.verdicts(), spec.expectations().stream().map(each -> judge(each, figures, streams)))
                .toList());
    }

    private static LabResults.Flow flow(FlowRun run) {
        LabSpec.Flow flow = run.spec;
        int size = flow.workload() instanceof DatagramWorkload datagrams ? datagrams.size() : 0;
        return new LabResults.Flow(flow.from(), flow.to(), flow.over(), size, traffic(run.tally), run.path());
    }

    private static LabResults.Traffic traffic(Tally tally) {
        SortedMap<String, Long> drops = tally.drops();
        long dropped = drops.values().stream().mapToLong(Long::longValue).sum();
        return new LabResults.Traffic(
                tally.sent(),
                tally.delivered(),
                tally.duplicates(),
                tally.sent() - tally.delivered() - dropped,
                drops,
                tally.meanLatency(),
                tally.latencyWithin(95),
                tally.meanHops());
    }

    private static LabResults.Verdict judge(LabSpec.Expectation expectation, LabResults results, Transfer streams) {
        Measure measure = expectation.measure();
        double limit = expectation.limit();
        Location location = expectation.location();
        boolean floor = measure == Measure.DELIVERY_RATIO || measure == Measure.DELIVERED || measure == Measure.GOODPUT;
        String wanted = Text.word(measure) + (floor ? " at least " : " at most ") + format(measure, limit);
        OptionalDouble found = figure(measure, results, streams);
        if (found.isEmpty()) {
            return new LabResults.Verdict(location, false, wanted + ": " + whyMissing(measure, results, streams));
        }
        double value = found.getAsDouble();
        return new LabResults.Verdict(
                location, floor ? value >= limit : value <= limit, wanted + ": it is " + format(measure, value));
    }

    private static String whyMissing(Measure measure, LabResults results, Transfer streams) {
        return switch (measure) {
            case GOODPUT -> "no stream was under way for any time";
            case COMPLETION -> streams.completedRatio().isEmpty() ? "no flow has an end to reach" : "so far " + streams;
            default -> results.total().sent() == 0 ? "nothing was sent" : "nothing was delivered";
        };
    }

    private static OptionalDouble figure(Measure measure, LabResults results, Transfer streams) {
        LabResults.Traffic total = results.total();
        return switch (measure) {
            case DELIVERY_RATIO -> total.deliveryRatio();
            case DELIVERED -> OptionalDouble.of((double) total.delivered());
            case DUPLICATES -> OptionalDouble.of((double) total.duplicates());
            case LATENCY_MEAN -> seconds(total.meanLatency());
            case LATENCY_P95 -> seconds(total.p95Latency());
            case MEAN_HOPS -> total.meanHops();
            case ROUTING_TRANSMISSIONS -> OptionalDouble.of((double) results.routingTransmissions());
            case GOODPUT -> streams.goodput();
            case COMPLETION -> seconds(streams.completedIn());
        };
    }

    private static String format(Measure measure, double value) {
        if (measure == Measure.LATENCY_MEAN || measure == Measure.LATENCY_P95 || measure == Measure.COMPLETION) {
            return Text.duration(Duration.ofNanos(Math.round(value * 1e9)));
        }
        return BigDecimal.valueOf(value)
                        .setScale(measure == Measure.GOODPUT ? 1 : 4, RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .toPlainString()
                + (measure == Measure.GOODPUT ? " bytes/s" : "");
    }

    private static OptionalDouble seconds(Optional<Duration> time) {
        return time.stream().mapToDouble(each -> (double) each.toNanos() / 1e9).findFirst();
    }
}
