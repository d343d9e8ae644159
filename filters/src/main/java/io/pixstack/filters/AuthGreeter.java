package io.pixstack.filters;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Sends and takes the greetings in which stations name each other's numbers. A greeting ends with its entries and
 * their count (1); an entry is a number (8), and whether its owner has yet to prove itself (1).
 */
final class AuthGreeter {
    /** Takes a frame from the link. */
    interface Input {
        void up(Participants<?> ends, Message message, Consumer<Message> next);
    }

    /** IEEE 802's Local Experimental EtherType 2. */
    private static final int ETHER_TYPE = 0x88b6;

    private static final int IPV4 = 0x0800;
    private static final int ENTRY = 9;
    private static final int MOST_ENTRIES = 16;
    private static final int MOST_WAITING = 256;
    private static final int TRIES = 4;

    private final Context context;
    private final AuthTrailer trailer;
    private final AuthPeers senders;
    private final Protocol<?> below;
    private final Participants<?> everyone;
    private final Session session;
    private final Runnable leave;
    private final Duration frameTime;
    private final Timer timer;
    private final RateLimit rate;
    private final Counter sent;

    /** The sender numbers that greetings are to list, and how many more times each. */
    private final Map<Long, Integer> toName = RecentMap.byArrival(MOST_WAITING);

    /** The unproven senders that have been challenged because of a greeting to others. */
    private final Set<Long> answered = Collections.newSetFromMap(new RecentMap<>(() -> MOST_WAITING));

    private byte[] header = new byte[0];
    private int mostEntries = MOST_ENTRIES;
    private int announcementsLeft;
    private boolean sendIsScheduled;

    <A extends Address> AuthGreeter(
            Context context, Protocol<A> below, AuthTrailer trailer, AuthPeers senders, Input input) {
        this.context = context;
        this.below = below;
        this.trailer = trailer;
        this.senders = senders;
        Optional<Integer> ownNumber =
                below.xControl(Controls.PROTOCOL_NUMBER.with(ETHER_TYPE)).filter(number -> number != 0);
        Participants<A> ends = Participants.broadcastOn(
                below,
                ownNumber
                        .or(() -> below.xControl(Controls.PROTOCOL_NUMBER.with(IPV4)))
                        .orElse(0));
        everyone = ends;
        session = below.xOpen(ends);
        frameTime = Durations.max(Duration.ofMillis(2), LinkTiming.of(below).transit(100));
        timer = context.timer(this::send);
        // Replayed frames provoke greetings, so the rate is limited to keep them from filling the channel.
        rate = new RateLimit(context, Durations.max(Duration.ofMillis(100), frameTime.multipliedBy(20)), 8);
        sent = context.counter("greetings-sent");
        Receiver<A> receiver = new Receiver<>() {
            @Override
            public void xDemux(Participants<A> participants, Message message) {
                input.up(participants, message, notAGreeting -> {});
            }

            @Override
            public void carrierChanged(boolean up) {
                if (up) {
                    announce();
                }
            }
        };
        // If the link has no number for greetings, they use that of the layers above and arrive through the filter.
        int listened = ownNumber.orElse(Protocol.NO_TRAFFIC);
        below.xOpenEnable(listened, receiver);
        leave = () -> below.xOpenDisable(listened, receiver);
        announce();
    }

    void addControls(ControlTable controls) {
        controls.handle(Controls.SET_STATION_HEADER, given -> {
            header = given.toBytes();
            return true;
        });
        controls.handle(Controls.LIMIT_PAYLOAD, most -> {
            int left = below.xControl(Controls.LIMIT_PAYLOAD.with(most)).orElse(most) - AuthTrailer.LENGTH;
            mostEntries = Math.max(1, Math.min(MOST_ENTRIES, (left - 1) / ENTRY));
            return left;
        });
    }

    void challenge(long sender) {
        name(sender, TRIES);
    }

    void receive(AuthPeers.Stamp stamp, AuthPeers.Verdict verdict, Message greeting) {
        int count = greeting.length() == 0 ? 0 : greeting.getU8(greeting.length() - 1);
        for (int at = greeting.length() - 1 - ENTRY * count; at >= 0 && at + ENTRY < greeting.length(); at += ENTRY) {
            if (greeting.getLong(at) == senders.own()) {
                if (!senders.isProven(stamp.sender())) {
                    senders.prove(stamp);
                    announcementsLeft = 0;
                }
                toName.remove(stamp.sender());
                if (greeting.getU8(at + Long.BYTES) != 0) {
                    name(stamp.sender(), 1);
                }
                return;
            }
        }
        // Over links that work one way, answering every greeting would go on for ever.
        if (verdict == AuthPeers.Verdict.UNPROVEN && (count == 0 || !answered.contains(stamp.sender()))) {
            if (count > 0) {
                answered.add(stamp.sender());
            }
            challenge(stamp.sender());
        }
    }

    void close() {
        timer.cancel();
        leave.run();
        session.close();
    }

    void announce() {
        announcementsLeft = 2;
        sendSoon();
    }

    private void name(long sender, int times) {
        toName.merge(sender, times, Math::max);

        sendSoon();
    }

    private void sendSoon() {
        if (!sendIsScheduled) {
            sendIsScheduled = true;
            timer.start(
                    Durations.upTo(frameTime.multipliedBy(5), context.random()).plus(rate.delay()));
        }
    }

    private void send() {
        sendIsScheduled = false;
        if ((toName.isEmpty() && announcementsLeft == 0)
                || !below.xControl(Controls.CARRIER).orElse(true)) {
            return;
        }
        if (rate.tryAcquire()) {
            announcementsLeft = Math.max(0, announcementsLeft - 1);
            sent.increment();
            session.xPush(trailer.add(everyone, nextGreeting().setPriority(Priority.LINK), senders.nextStamp(), true));
        }
        Duration wait = Durations.max(Duration.ofMillis(200), frameTime.multipliedBy(8));
        timer.start(Durations.max(rate.delay(), wait.plus(Durations.upTo(wait, context.random()))));
    }

    private Message nextGreeting() {
        Message greeting = Message.of(header);
        List<Long> named = toName.keySet().stream().limit(mostEntries).toList();
        for (long sender : named) {
            int at = greeting.length();
            greeting.append(ENTRY).setLong(at, sender).setU8(at + Long.BYTES, senders.isProven(sender) ? 0 : 1);
            int left = requireNonNull(toName.remove(sender)) - 1;
            if (left > 0) {
                toName.put(sender, left);
            }
        }
        return greeting.append(new byte[] {(byte) named.size()});
    }
}
