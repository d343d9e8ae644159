package io.pixstack.node.lab.internal.traffic;

import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.node.lab.workload.Exchanges;
import io.pixstack.node.lab.workload.Workload;
import io.pixstack.node.lab.workload.WorkloadProvider;
import java.time.Duration;
import java.util.List;

/** The keys of a flow of requests and responses. */
public final class ExchangesProvider extends AbstractProvider implements WorkloadProvider {
    private static final OptionType<Integer> SIZE = OptionType.integer(1, Integer.MAX_VALUE);
    private static final Option<Integer> REQUEST = Option.of("request", SIZE, 64, "Bytes in each request on a stream.");
    private static final Option<Integer> RESPONSE =
            Option.of("response", SIZE, 64, "Bytes in each response on a stream.");
    private static final Option<Duration> PAUSE =
            Option.of("pause", OptionType.DURATION, Duration.ZERO, "The time from a response to the next request.");

    public ExchangesProvider() {
        super(
                "exchanges",
                "Requests over a stream, each answered before the next.",
                List.of(REQUEST, RESPONSE, PAUSE, DatagramsProvider.COUNT));
    }

    @Override
    public Workload create(Options options) {
        return new Exchanges(
                options.get(REQUEST), options.get(RESPONSE), options.get(PAUSE), DatagramsProvider.count(options));
    }
}
