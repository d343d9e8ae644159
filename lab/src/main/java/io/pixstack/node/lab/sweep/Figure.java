package io.pixstack.node.lab.sweep;

import io.pixstack.node.lab.LabResults;
import io.pixstack.node.lab.StreamResults;
import io.pixstack.node.lab.Transfer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** A number that each run gives. Those that {@code lab --json} has too keep its names. */
public enum Figure {
    DELIVERY_RATIO("Delivery ratio"),
    LATENCY_MEAN_MS("Mean latency"),
    LATENCY_P95_MS("95th percentile of latency"),
    ROUTING_TRANSMISSIONS("Routing transmissions"),
    ROUTING_LOAD("Routing transmissions for each delivery"),
    ROUTING_BYTES("Routing bytes"),
    MEAN_HOPS("Mean hops"),
    THROUGHPUT_KBPS("Throughput (kbit/s)"),
    SENT("Sent"),
    DELIVERED("Delivered"),
    DROPPED("Dropped"),
    TRANSMISSIONS("Transmissions"),
    AIRTIME_S("Airtime"),
    // Only a lab with streams has the rest.
    GOODPUT_BYTES_PER_S("Goodput (bytes/s)"),
    COMPLETED_S("Time until the slowest flow completes"),
    COMPLETED_RATIO("Share of flows completed"),
    EXCHANGE_MEAN_MS("Mean time of an exchange"),
    EXCHANGE_P95_MS("95th percentile of an exchange's time"),
    BYTES_DELIVERED("Bytes delivered"),
    RETRANSMISSIONS("Retransmissions");

    private static final int DECIMALS = 6;

    private final String title;

    Figure(String title) {
        this.title = title;
    }

    /** Returns the figures of a sweep with streams, or of one without. */
    static List<Figure> all(boolean streams) {
        return Stream.of(values())
                .filter(each -> streams || !each.isOfStreams())
                .toList();
    }

    boolean isOfStreams() {
        return compareTo(GOODPUT_BYTES_PER_S) >= 0;
    }

    String title() {
        return title;
    }

    String column() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean isCount() {
        return switch (this) {
            case ROUTING_TRANSMISSIONS,
                    ROUTING_BYTES,
                    SENT,
                    DELIVERED,
                    DROPPED,
                    TRANSMISSIONS,
                    BYTES_DELIVERED,
                    RETRANSMISSIONS -> true;
            default -> false;
        };
    }

    Unit unit() {
        return switch (this) {
            case DELIVERY_RATIO, COMPLETED_RATIO -> Unit.SHARE;
            case LATENCY_MEAN_MS, LATENCY_P95_MS, EXCHANGE_MEAN_MS, EXCHANGE_P95_MS -> Unit.MILLISECONDS;
            case AIRTIME_S, COMPLETED_S -> Unit.SECONDS;
            default -> Unit.NUMBER;
        };
    }

    /** Returns this figure of a run, unless it has none, as a run that delivers nothing has no latency. */
    Optional<BigDecimal> of(LabResults results, StreamResults streams) {
        if (isOfStreams() && streams.flows().isEmpty()) {
            return Optional.empty();
        }
        Transfer transfer = streams.total();
        LabResults.Traffic total = results.total();
        OptionalDouble value =
                switch (this) {
                    case DELIVERY_RATIO -> total.deliveryRatio();
                    case LATENCY_MEAN_MS -> millis(total.meanLatency());
                    case LATENCY_P95_MS -> millis(total.p95Latency());
                    case ROUTING_TRANSMISSIONS -> count(results.routingTransmissions());
                    case ROUTING_LOAD -> ratio(results.routingTransmissions(), (double) total.delivered());
                    case ROUTING_BYTES -> count(results.routingBytes());
                    case MEAN_HOPS -> total.meanHops();
                    case THROUGHPUT_KBPS ->
                        ratio(
                                8 * (datagramBytes(results) + transfer.bytesDelivered()),
                                1000 * seconds(results.elapsed()));
                    case SENT -> count(total.sent());
                    case DELIVERED -> count(total.delivered());
                    case DROPPED -> count(total.dropped());
                    case TRANSMISSIONS -> count(results.transmissions());
                    case AIRTIME_S -> OptionalDouble.of(seconds(results.airtime()));
                    case GOODPUT_BYTES_PER_S -> transfer.goodput();
                    case COMPLETED_S ->
                        transfer.completedIn().stream()
                                .mapToDouble(Figure::seconds)
                                .findFirst();
                    case COMPLETED_RATIO -> transfer.completedRatio();
                    case EXCHANGE_MEAN_MS -> millis(transfer.meanExchange());
                    case EXCHANGE_P95_MS -> millis(transfer.p95Exchange());
                    case BYTES_DELIVERED -> count(transfer.bytesDelivered());
                    case RETRANSMISSIONS -> count(transfer.retransmissions());
                };
        return value.stream().mapToObj(Figure::rounded).findFirst();
    }

    static BigDecimal rounded(double value) {
        return new BigDecimal(value).setScale(DECIMALS, RoundingMode.HALF_EVEN).stripTrailingZeros();
    }

    private static long datagramBytes(LabResults results) {
        return results.flows().stream()
                .mapToLong(flow -> flow.traffic().delivered() * flow.size())
                .sum();
    }

    private static OptionalDouble count(long count) {
        return OptionalDouble.of((double) count);
    }

    private static OptionalDouble ratio(long amount, double base) {
        return base == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) amount / base);
    }

    private static double seconds(Duration time) {
        return (double) time.toSeconds() + time.toNanosPart() / 1e9;
    }

    private static OptionalDouble millis(Optional<Duration> time) {
        return time.stream().mapToDouble(each -> seconds(each) * 1000).findFirst();
    }
}
