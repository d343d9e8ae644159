package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Asks stations for their protocol addresses, by Inverse ARP (RFC 2390). */
final class InverseQueries<P extends Address, L extends Address> {
    private static final int MOST_AT_ONCE = 16;

    private final Context context;
    private final ARPLink<P, L> link;
    private final Map<L, Query> running = new LinkedHashMap<>();
    private final Counter sent;

    InverseQueries(Context context, ARPLink<P, L> link) {
        this.context = context;
        this.link = link;
        sent = context.counter("inverse-requests-sent");
    }

    /** Those who want one station share a query. */
    CompletableFuture<Optional<P>> ask(L station) {
        Query query = running.get(station);
        if (query == null) {
            if (running.size() >= MOST_AT_ONCE) {
                return CompletableFuture.completedFuture(Optional.empty());
            }
            query = new Query(station);
            running.put(station, query);
            query.proceed();
        }
        return query.answer.copy();
    }

    void answered(L station, P address) {
        Query query = running.get(station);
        if (query != null) {
            query.end(Optional.of(address));
        }
    }

    void endAll() {
        List.copyOf(running.values()).forEach(query -> query.end(Optional.empty()));
    }

    private final class Query {
        private final L station;
        private final CompletableFuture<Optional<P>> answer = new CompletableFuture<>();
        private final Timer timer = context.timer(this::proceed);
        private int tries;

        Query(L station) {
            this.station = station;
        }

        void proceed() {
            ARPTimes times = link.times();
            if (tries == times.tries()) {
                end(Optional.empty());
                return;
            }
            int thisTry = ++tries;
            timer.start(times.timeout(tries == times.tries(), context.random()));
            sent.increment();
            TransmitFeedback.Withdrawal stale = () -> tries != thisTry || answer.isDone();
            link.sendInverseRequest(station, stale);
        }

        void end(Optional<P> address) {
            timer.cancel();
            running.remove(station);
            answer.complete(address);
        }
    }
}
