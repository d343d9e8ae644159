package io.pixstack.messages.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.util.RateLimit;
import io.pixstack.messages.internal.wire.Party;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The parcels for one station. One goes first, and a few at a time follow once the station has answered. While it is
 * silent, only one is tried, at doubling intervals.
 */
final class Destination {
    private static final int WINDOW = 4;
    private static final int FULL_SEARCH_EVERY = 8;

    /** A refusal is seldom cured at once, so its first rest is that of this many failures. */
    private static final int FIRST_REST = 2;

    private record Rest(int refusals, long until) {}

    private final Context context;
    private final Links links;
    private final Contacts contacts;
    private final RetryBudget budget;
    private final Party party;
    private final Set<Parcel> queue = new LinkedHashSet<>();
    private final Set<Parcel> inFlight = new LinkedHashSet<>();
    private final Map<String, Rest> rests = new HashMap<>();
    private final Timer answerDue;
    private final Timer nextTry;
    private final Timer doubt;
    private final RateLimit hastenings;
    private Pace pace = Pace.WIRE;
    private int failures;
    private int tries;
    private int longest;
    private long triedAt;
    private boolean answering;
    private boolean urgent;
    private boolean doubted;

    Destination(Context context, Links links, Contacts contacts, RetryBudget budget, Party party) {
        this.context = context;
        this.links = links;
        this.contacts = contacts;
        this.budget = budget;
        this.party = party;
        answerDue = context.timer(this::timedOut);
        nextTry = context.timer(this::send);
        doubt = context.timer(this::doubt);
        hastenings = new RateLimit(context, Duration.ofMinutes(15), 4);
    }

    Party party() {
        return party;
    }

    boolean isSilent() {
        return failures > 0 || doubted;
    }

    void add(Parcel parcel) {
        queue.add(parcel);
        if (isSilent()) {
            // Whoever writes to a station may know that it is back.
            if (context.nanoTime() - triedAt > pace.roundTrip().multipliedBy(8).toNanos()) {
                hasten();
            }
        } else {
            nextTry.start(Duration.ZERO);
        }
    }

    /** Returns whether that was the last parcel. */
    boolean remove(Parcel parcel) {
        queue.remove(parcel);
        inFlight.remove(parcel);
        if (queue.isEmpty()) {
            answerDue.cancel();
            nextTry.cancel();
            doubt.cancel();
        } else if (!isSilent()) {
            nextTry.start(Duration.ZERO);
        }
        if (queue.stream().noneMatch(other -> other.lane().equals(parcel.lane()))) {
            rests.remove(parcel.lane());
        }
        return queue.isEmpty();
    }

    void accepted(Parcel parcel) {
        rests.remove(parcel.lane());
        answered(parcel);
    }

    void refused(Parcel parcel) {
        if (restLeft(parcel) <= 0) {
            Rest last = rests.get(parcel.lane());
            int refusals = last == null ? FIRST_REST : last.refusals + 1;
            long rest = pace.backOff(longest, refusals, context.random()).toNanos();
            rests.put(parcel.lane(), new Rest(refusals, context.nanoTime() + rest));
        }
        answered(parcel);
        answering = false;
    }

    /** The back-off stays as it is, since a station can be heard and still not answer. */
    void hasten() {
        boolean answerMayCome = !inFlight.isEmpty()
                && context.nanoTime() - triedAt < pace.roundTrip().toNanos();
        if (isSilent() && !urgent && hastenings.tryAcquire()) {
            urgent = true;
            Duration scatter = pace.scatter(context.random());
            answerDue.start(answerMayCome ? scatter.plus(pace.roundTrip()) : scatter);
        }
    }

    private void answered(Parcel parcel) {
        inFlight.remove(parcel);
        failures = 0;
        tries = 0;
        answering = true;
        doubted = false;
        doubt.cancel();
        urgent = false;
        if (inFlight.isEmpty()) {
            answerDue.cancel();
        } else {
            answerDue.start(pace.backOff(longest, 0, context.random()));
        }
        nextTry.start(Duration.ZERO);
    }

    /** It is too soon to repeat, but a mailbox can be asked, since this station may not be on for long. */
    private void doubt() {
        if (!inFlight.isEmpty() && !contacts.wasHeardLately(party)) {
            doubted = true;
            List.copyOf(inFlight).forEach(Parcel::unanswered);
        }
    }

    private void timedOut() {
        List<Parcel> lost = List.copyOf(inFlight);
        inFlight.clear();
        if (!lost.isEmpty()) {
            answering = false;
            failures += urgent ? 0 : 1;
        }
        // A parcel that cannot get through must not block the others.
        if (failures > 2) {
            lost.forEach(parcel -> {
                queue.remove(parcel);
                queue.add(parcel);
            });
        }
        lost.forEach(Parcel::unanswered);
        send();
    }

    private void send() {
        List<Parcel> ready = queue.stream()
                .filter(parcel -> !inFlight.contains(parcel) && restLeft(parcel) <= 0)
                .limit(Math.max(0, (answering ? WINDOW : 1) - inFlight.size()))
                .toList();
        if (ready.isEmpty()) {
            if (inFlight.isEmpty()) {
                queue.stream().mapToLong(this::restLeft).min().ifPresent(rest -> nextTry.start(Duration.ofNanos(rest)));
            }
            return;
        }
        List<Way> ways = contacts.waysTo(party);
        Way way = ways.isEmpty() ? null : ways.get(answering ? 0 : tries % ways.size());
        pace = way == null ? Pace.WIRE : Pace.of(way);
        Duration wait = answering ? Duration.ZERO : budget.take(failuresThatCount(), pace);
        if (!wait.isZero()) {
            nextTry.start(wait.plus(pace.scatter(context.random())));
            return;
        }
        for (Parcel parcel : ready) {
            int length = way == null ? 0 : links.send(way, parcel.packet(), briefSearch());
            longest = inFlight.isEmpty() ? length : Math.max(longest, length);
            inFlight.add(parcel);
        }
        if (failures == 0 && !answering) {
            doubt.start(pace.roundTrip().multipliedBy(2));
        }
        tries++;
        urgent = false;
        triedAt = context.nanoTime();
        nextTry.cancel();
        answerDue.start(pace.backOff(longest, failures, context.random()));
    }

    /** A station that a roster still lists seldom costs a flood, and its silence is likelier a full channel's doing. */
    private int failuresThatCount() {
        return urgent || (failures > 1 && contacts.isListed(party)) ? 1 : failures;
    }

    /**
     * Returns what takes a retry back from a mesh after one flood, unless that has found the station. Otherwise the mesh
     * would seek it for minutes. Now and then it may, since only repeated floods reach every corner.
     */
    private TransmitFeedback.@Nullable Withdrawal briefSearch() {
        if (pace.timing().hops() == 1 || !pace.timing().isSlow() || urgent || failures % FULL_SEARCH_EVERY == 0) {
            return null;
        }
        long until = context.nanoTime() + pace.roundTrip().toNanos() / 2;
        return () -> context.nanoTime() - until > 0 && !contacts.isListed(party);
    }

    private long restLeft(Parcel parcel) {
        Rest rest = rests.get(parcel.lane());
        return rest == null ? 0 : Math.max(0, rest.until - context.nanoTime());
    }
}
