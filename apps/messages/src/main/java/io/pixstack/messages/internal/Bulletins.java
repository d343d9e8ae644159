package io.pixstack.messages.internal;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import io.pixstack.messages.TextMessage.State;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.Party;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Sends this station's bulletins. Nobody answers one, so each goes out a few times, and a station that appears after the
 * quick repeats gets a copy of its own.
 */
final class Bulletins implements Outbox.Dispatcher {
    static final Duration LIFETIME = Duration.ofDays(1);

    /** The wait after each round but the last. */
    private static final List<Duration> GAPS =
            List.of(Duration.ofMinutes(2), Duration.ofMinutes(15), Duration.ofHours(2));

    private static final int QUICK_ROUNDS = 3;
    private static final int MAX_COPIES = 5;
    private static final int MAX_LATECOMERS = 64;

    /** Leaves the channel this many times the airtime of a flood before the next. */
    private static final int SPACING = 2;

    private static final class Rounds {
        int done;
        long due;
    }

    private final Parts parts;
    private final Context context;
    private final Outbox outbox;
    private final Map<Outgoing, Rounds> live = new LinkedHashMap<>();
    private final Set<Party> latecomers = new LinkedHashSet<>();
    private final Map<String, RateLimit> served = new RecentMap<>(() -> MAX_LATECOMERS);
    private final Timer timer;
    private long quietUntil;

    Bulletins(Parts parts, Outbox outbox) {
        this.parts = parts;
        this.context = parts.context();
        this.outbox = outbox;
        timer = context.timer(this::sendNext);
        quietUntil = context.nanoTime();
    }

    @Override
    public void start(Outgoing bulletin) {
        Rounds rounds = new Rounds();
        rounds.due = context.nanoTime();
        if (bulletin.state == State.SENT) {
            // Rounds are not stored, so its age says which is next.
            Duration untilNext = bulletin.queued.minus(parts.journal().runningTime());
            for (rounds.done = 1; rounds.done <= GAPS.size(); rounds.done++) {
                untilNext = untilNext.plus(GAPS.get(rounds.done - 1));
                if (!untilNext.isNegative()) {
                    break;
                }
            }
            rounds.due += untilNext.toNanos();
        }
        live.put(bulletin, rounds);
        wake();
    }

    @Override
    public void stop(Outgoing bulletin) {
        live.remove(bulletin);
    }

    void appeared(Party station) {
        if (!missedByLatecomers().isEmpty()
                && latecomers.size() < MAX_LATECOMERS
                && served.computeIfAbsent(station.toString(), unused -> new RateLimit(context, Duration.ofHours(1), 2))
                        .tryAcquire()) {
            latecomers.add(station);
            wake();
        }
    }

    void wake() {
        if (!live.isEmpty()) {
            timer.start(Duration.ofNanos(quietUntil - context.nanoTime()));
        }
    }

    void close() {
        timer.cancel();
        live.clear();
    }

    private void sendNext() {
        live.keySet().removeIf(each -> parts.until(each.expires).isZero());
        Collection<Way> ways = parts.links().broadcastWays().values();
        if (ways.isEmpty()) {
            return;
        }
        long now = context.nanoTime();
        List<Map.Entry<Outgoing, Rounds>> unfinished = live.entrySet().stream()
                .filter(each -> each.getValue().done <= GAPS.size())
                .toList();
        Optional<Map.Entry<Outgoing, Rounds>> due = unfinished.stream()
                .filter(each -> each.getValue().due - now <= 0)
                .min(Comparator.comparingInt(each -> each.getValue().done));
        if (due.isPresent()) {
            broadcast(due.get().getKey(), due.get().getValue(), ways);
        } else if (!latecomers.isEmpty()) {
            serve(latecomers.iterator().next());
        } else {
            unfinished.stream()
                    .mapToLong(each -> each.getValue().due - now)
                    .min()
                    .ifPresent(wait -> timer.start(Duration.ofNanos(wait)));
            return;
        }
        wake();
    }

    private void broadcast(Outgoing bulletin, Rounds rounds, Collection<Way> ways) {
        Duration gap = GAPS.get(Math.min(rounds.done, GAPS.size() - 1));
        Duration longest = gap;
        for (Way way : ways) {
            longest = Durations.max(
                    longest, send(way, bulletin, rounds.done).load().stretch(gap));
        }
        rounds.done++;
        rounds.due = context.nanoTime()
                + Durations.times(longest, 1 + context.random().nextDouble() / 2)
                        .toNanos();
        outbox.sent(bulletin);
    }

    private void serve(Party station) {
        latecomers.remove(station);
        parts.contacts().waysTo(station).stream().findFirst().ifPresent(way -> missedByLatecomers()
                .forEach(bulletin -> send(way, bulletin, Packet.Bulletin.PRIVATE_COPY)));
    }

    private Pace send(Way way, Outgoing bulletin, int round) {
        int length = parts.links().send(way, Packet.of(new Packet.Bulletin(outbox.letter(bulletin), round)));
        Pace pace = Pace.of(way);
        Duration quiet = pace.load().stretch(pace.timing().transit(length).multipliedBy(SPACING));
        quietUntil = Math.max(quietUntil, context.nanoTime() + quiet.toNanos());
        return pace;
    }

    private List<Outgoing> missedByLatecomers() {
        List<Outgoing> missed = live.keySet().stream()
                .filter(each -> requireNonNull(live.get(each)).done >= QUICK_ROUNDS
                        && !parts.until(each.expires).isZero())
                .toList();
        return missed.subList(Math.max(0, missed.size() - MAX_COPIES), missed.size());
    }
}
