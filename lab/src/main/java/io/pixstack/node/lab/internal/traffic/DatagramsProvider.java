package io.pixstack.node.lab.internal.traffic;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.node.lab.workload.Datagrams;
import io.pixstack.node.lab.workload.Workload;
import io.pixstack.node.lab.workload.WorkloadProvider;
import java.time.Duration;
import java.util.List;

/** The keys of a flow of datagrams. */
public final class DatagramsProvider extends AbstractProvider implements WorkloadProvider {
    private static final Option<Integer> SIZE =
            Option.of("size", OptionType.integer(0, Integer.MAX_VALUE), 64, "Bytes of payload in each datagram.");
    private static final Option<Duration> EVERY =
            Option.optional("every", OptionType.DURATION, "The gap between packets. It is needed unless count is 1.");
    private static final Option<Duration> JITTER =
            Option.of("jitter", OptionType.DURATION, Duration.ZERO, "The most by which each gap is longer or shorter.");
    static final Option<Integer> COUNT = Option.optional(
            "count",
            OptionType.integer(1, Integer.MAX_VALUE),
            "The most datagrams or requests that are sent; by default, no limit.");

    public DatagramsProvider() {
        super("datagrams", "Datagrams of one size, at a steady rate.", List.of(SIZE, EVERY, JITTER, COUNT));
    }

    @Override
    public Workload create(Options options) {
        long count = count(options);
        if (options.has(EVERY)) {
            if (options.get(EVERY).isZero()) {
                throw new BadInputException("'every' must be longer than zero, such as 30s");
            }
            return new Datagrams(options.get(SIZE), options.get(EVERY), options.get(JITTER), count);
        }
        if (count > 1) {
            throw options.error(
                    EVERY,
                    "'every' is missing; add the gap between packets, such as 30s, or 'count: 1' for one"
                            + " (a stream takes 'bytes', or 'request' and 'response')");
        }
        return new Datagrams(options.get(SIZE), Duration.ZERO, Duration.ZERO, 1);
    }

    static long count(Options options) {
        return options.find(COUNT).map(Long::valueOf).orElse(Long.MAX_VALUE);
    }
}
