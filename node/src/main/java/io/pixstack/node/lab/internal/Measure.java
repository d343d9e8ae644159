package io.pixstack.node.lab.internal;

import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.LabResults;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;

/** A figure of a lab's results on which an expectation can set a limit. Times are in seconds. */
public enum Measure {
    /** The share of packets delivered, at least. */
    DELIVERY_RATIO,
    /** Packets delivered, at least. */
    DELIVERED,
    /** Extra copies delivered, at most. */
    DUPLICATES,
    /** The mean latency, at most. */
    LATENCY_MEAN,
    /** The 95th percentile of latency, at most. */
    LATENCY_P95,
    /** The mean number of hops, at most. */
    MEAN_HOPS,
    /** Routing transmissions, at most. */
    ROUTING_TRANSMISSIONS;

    LabResults.Verdict judge(LabResults results, double limit, Location location) {
        boolean floor = this == DELIVERY_RATIO || this == DELIVERED;
        String wanted = Text.word(this) + (floor ? " at least " : " at most ") + format(limit);
        OptionalDouble found = of(results);
        if (found.isEmpty()) {
            String nothing = results.total().sent() == 0 ? "sent" : "delivered";
            return new LabResults.Verdict(location, false, wanted + ": nothing was " + nothing);
        }
        double value = found.getAsDouble();
        return new LabResults.Verdict(
                location, floor ? value >= limit : value <= limit, wanted + ": it is " + format(value));
    }

    private OptionalDouble of(LabResults results) {
        LabResults.Traffic total = results.total();
        return switch (this) {
            case DELIVERY_RATIO -> total.deliveryRatio();
            case DELIVERED -> OptionalDouble.of((double) total.delivered());
            case DUPLICATES -> OptionalDouble.of((double) total.duplicates());
            case LATENCY_MEAN -> seconds(total.meanLatency());
            case LATENCY_P95 -> seconds(total.p95Latency());
            case MEAN_HOPS -> total.meanHops();
            case ROUTING_TRANSMISSIONS -> OptionalDouble.of((double) results.routingTransmissions());
        };
    }

    private String format(double value) {
        if (this == LATENCY_MEAN || this == LATENCY_P95) {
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
