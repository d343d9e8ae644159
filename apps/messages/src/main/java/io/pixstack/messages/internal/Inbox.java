package io.pixstack.messages.internal;

import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.messages.MessagesProtocol;
import io.pixstack.messages.TextMessage;
import io.pixstack.messages.TextMessage.State;
import io.pixstack.messages.internal.store.Arrivals;
import io.pixstack.messages.internal.store.Change;
import io.pixstack.messages.internal.store.Fields;
import io.pixstack.messages.internal.store.Journal;
import io.pixstack.messages.internal.wire.Letter;
import io.pixstack.messages.internal.wire.Party;
import io.pixstack.messages.internal.wire.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The messages that have arrived. One sender may have a quarter of the room. */
final class Inbox {
    private static final int SHARES = 4;

    /** {@code arrived} is a running time. */
    private record Entry(long id, Instant time, Duration arrived, Party from, Party to, String text) {
        Row row() {
            return new Row(id, time, from.toString(), to.toString(), text, State.RECEIVED, "");
        }
    }

    private final Parts parts;
    private final Journal journal;
    private final Arrivals arrivals;
    private final int capacity;
    private final Duration keep;
    private final SortedMap<Long, Entry> entries = new TreeMap<>();
    private final Counter received;
    private final Counter displaced;
    private final DropReason duplicate;
    private final DropReason tooOld;
    private final DropReason full;
    private final DropReason cannotStore;
    private boolean refusing;

    Inbox(Parts parts, Options options) {
        this.parts = parts;
        journal = parts.journal();
        arrivals = new Arrivals(journal);
        capacity = options.get(MessagesProtocol.MAX_INBOX);
        keep = options.get(MessagesProtocol.KEEP);
        received = parts.context().counter("received");
        displaced = parts.context().counter("displaced");
        duplicate = parts.context().dropReason("duplicate");
        tooOld = parts.context().dropReason("too-old");
        full = parts.context().dropReason("inbox-full");
        cannotStore = parts.context().dropReason("cannot-store");
        journal.readWith("inbox", (name, fields) -> {
            long id = journal.noteId(Long.parseLong(name));
            entries.put(
                    id,
                    new Entry(
                            id,
                            Instant.parse(fields.text("time")),
                            fields.time("arrived"),
                            fields.party("from"),
                            fields.party("to"),
                            fields.text("text")));
        });
    }

    void start() {
        entries.values().forEach(entry -> parts.contacts().learn(entry.from));
    }

    List<TextMessage> list() {
        return entries.values().stream().<TextMessage>map(Entry::row).toList();
    }

    /** Returns whether it has refused a message for want of room, which only time will make. */
    boolean isRefusing() {
        return refusing;
    }

    /** Stores a message unless it has been stored before, and then says what became of it. */
    void take(Letter letter, Party from, Party to, Consumer<Status> outcome) {
        journal.change(
                change -> {
                    Status status = plan(letter, from, to, change);
                    change.then(() -> outcome.accept(status));
                },
                failure -> {
                    cannotStore.count();
                    outcome.accept(Status.CANNOT_STORE);
                });
    }

    /** Adds a message from this station to itself to a change. */
    void addOwn(Party self, String text, Change change) {
        add(
                self,
                self,
                text,
                change,
                victims(self).orElseThrow(() -> new BadInputException("the inbox is full; make room with msg-delete")));
    }

    /** Adds a message's removal to a change, and returns whether there is such a message. */
    boolean delete(long id, Change change) {
        if (entries.containsKey(id)) {
            change.remove(key(id)).then(() -> entries.remove(id));
        }
        return entries.containsKey(id);
    }

    private Status plan(Letter letter, Party from, Party to, Change change) {
        Arrivals.Verdict verdict = arrivals.judge(letter);
        if (verdict != Arrivals.Verdict.NEW) {
            (verdict == Arrivals.Verdict.REPEAT ? duplicate : tooOld).count();
            return verdict == Arrivals.Verdict.REPEAT ? Status.DELIVERED : Status.TOO_OLD;
        }
        Optional<List<Entry>> victims = victims(from);
        if (victims.isEmpty() || !arrivals.remember(letter, from, change)) {
            if (!refusing) {
                String cure = victims.isEmpty()
                        ? "make some with msg-delete"
                        : "too many streams are remembered, and only time will forget them";
                parts.context().warn("has no room for more messages from {}; {}", from.toString(), cure);
            }
            refusing = true;
            full.count();
            return Status.INBOX_FULL;
        }
        add(from, to, letter.text(), change, victims.get());
        return Status.DELIVERED;
    }

    private void add(Party from, Party to, String text, Change change, List<Entry> victims) {
        victims.forEach(victim -> delete(victim.id, change));
        Entry entry = new Entry(journal.newId(), parts.timeOfDay(), journal.runningTime(), from, to, text);
        change.write(
                        key(entry.id),
                        new Fields()
                                .put("time", entry.time)
                                .putTime("arrived", entry.arrived)
                                .putParty("from", from)
                                .putParty("to", to)
                                .put("text", text))
                .then(() -> {
                    entries.put(entry.id, entry);
                    received.increment();
                    displaced.add(victims.size());
                    parts.news().arrived(entry.row());
                });
    }

    /**
     * Returns what must go to make room for a sender's message, or nothing if there is no room to be had. Of the stations
     * that have a message older than {@code keep}, whoever has most loses its oldest. So a flood of new messages shuts
     * out only its own sender. Nobody pushes out the messages of a station that has fewer.
     */
    private Optional<List<Entry>> victims(Party sender) {
        Map<String, List<Entry>> bySender = new LinkedHashMap<>();
        // The sender comes first, so that it loses a tie.
        List<Entry> own = bySender.computeIfAbsent(sender.toString(), unused -> new ArrayList<>());
        entries.values().forEach(entry -> bySender.computeIfAbsent(entry.from.toString(), unused -> new ArrayList<>())
                .add(entry));
        boolean hasItsShare = own.size() >= capacity / SHARES;
        if (!hasItsShare && entries.size() < capacity) {
            return Optional.of(List.of());
        }
        return (hasItsShare ? Stream.of(own) : bySender.values().stream())
                .filter(each -> each.size() >= Math.max(1, own.size()))
                .filter(each -> parts.until(each.get(0).arrived.plus(keep)).isZero())
                .reduce((most, next) -> next.size() > most.size() ? next : most)
                .map(most -> List.of(most.get(0)));
    }

    private static String key(long id) {
        return "inbox/" + id;
    }
}
