package io.pixstack.node.lab;

import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.internal.traffic.FlowRun;
import io.pixstack.node.lab.internal.traffic.Ledger;
import io.pixstack.node.lab.internal.traffic.Tally;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.spec.Measure;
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

    static LabResults results(LabSpec spec, Duration elapsed, Ledger ledger, List<FlowRun> flows, Script script) {
        ledger.settle();
        Tally total = new Tally();
        flows.forEach(flow -> total.addAll(flow.tally));
        Function<List<LabResults.Verdict>, LabResults> judged = verdicts -> new LabResults(
                spec.seed(),
                elapsed,
                traffic(total),
                flows.stream().map(Scoring::flow).toList(),
                ledger.transmissions(),
                ledger.routingTransmissions(),
                ledger.routingBytes(),
                ledger.airtime(),
                ledger.framesLost(),
                verdicts);
        LabResults figures = judged.apply(List.of());
        return judged.apply(
                Stream.concat(script.verdicts(), spec.expectations().stream().map(each -> judge(each, figures)))
                        .toList());
    }

    private static LabResults.Flow flow(FlowRun run) {
        LabSpec.Flow flow = run.spec;
        return new LabResults.Flow(
                flow.from(), flow.to(), flow.over(), flow.workload().size(), traffic(run.tally), run.path());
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

    private static LabResults.Verdict judge(LabSpec.Expectation expectation, LabResults results) {
        Measure measure = expectation.measure();
        double limit = expectation.limit();
        Location location = expectation.location();
        boolean floor = measure == Measure.DELIVERY_RATIO || measure == Measure.DELIVERED;
        String wanted = Text.word(measure) + (floor ? " at least " : " at most ") + format(measure, limit);
        OptionalDouble found = figure(measure, results);
        if (found.isEmpty()) {
            String nothing = results.total().sent() == 0 ? "sent" : "delivered";
            return new LabResults.Verdict(location, false, wanted + ": nothing was " + nothing);
        }
        double value = found.getAsDouble();
        return new LabResults.Verdict(
                location, floor ? value >= limit : value <= limit, wanted + ": it is " + format(measure, value));
    }

    private static OptionalDouble figure(Measure measure, LabResults results) {
        LabResults.Traffic total = results.total();
        return switch (measure) {
            case DELIVERY_RATIO -> total.deliveryRatio();
            case DELIVERED -> OptionalDouble.of((double) total.delivered());
            case DUPLICATES -> OptionalDouble.of((double) total.duplicates());
            case LATENCY_MEAN -> seconds(total.meanLatency());
            case LATENCY_P95 -> seconds(total.p95Latency());
            case MEAN_HOPS -> total.meanHops();
            case ROUTING_TRANSMISSIONS -> OptionalDouble.of((double) results.routingTransmissions());
        };
    }

    private static String format(Measure measure, double value) {
        if (measure == Measure.LATENCY_MEAN || measure == Measure.LATENCY_P95) {
            return Text.duration(Duration.ofNanos(Math.round(value * 1e9)));
        }
        return BigDecimal.valueOf(value)
                .setScale(4, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static OptionalDouble seconds(Optional<Duration> time) {
        return time.stream().mapToDouble(each -> (double) each.toNanos() / 1e9).findFirst();
    }
}
