package io.pixstack.messages.internal;

import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Timer;
import io.pixstack.api.config.Options;
import io.pixstack.messages.MessagesProtocol;
import io.pixstack.messages.internal.store.Change;
import io.pixstack.messages.internal.store.Fields;
import io.pixstack.messages.internal.store.Journal;
import io.pixstack.messages.internal.wire.Letter;
import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.Party;
import io.pixstack.messages.internal.wire.Status;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds other stations' messages until their stations have them, and then the receipts until their senders do. */
final class Mailbox {
    private static final int SHARES = 4;

    /** A sender that has been off for long still wants its receipt. */
    private static final Duration RECEIPT_LIFETIME = Letter.MAX_LIFETIME;

    private final Parts parts;
    private final Journal journal;
    private final boolean offered;
    private final int capacity;
    private final Map<MessageId, Held> held = new LinkedHashMap<>();
    private final Timer expiry;
    private final Counter taken;
    private final Counter passedOn;
    private final DropReason full;
    private final DropReason notAMailbox;
    private final DropReason cannotStore;
    private boolean closed;

    Mailbox(Parts parts, Options options) {
        this.parts = parts;
        journal = parts.journal();
        offered = options.get(MessagesProtocol.MAILBOX);
        capacity = options.get(MessagesProtocol.MAX_HELD);
        expiry = parts.context().timer(this::expire);
        taken = parts.context().counter("held");
        passedOn = parts.context().counter("held-delivered");
        full = parts.context().dropReason("mailbox-full");
        notAMailbox = parts.context().dropReason("not-a-mailbox");
        cannotStore = parts.context().dropReason("cannot-store");
        journal.readWith("held", (name, fields) -> {
            long id = journal.noteId(Long.parseLong(name));
            MessageId wireId = MessageId.parse(fields.text("message"));
            Letter letter = fields.find("text")
                    .map(text -> new Letter(wireId, fields.number("floor"), Duration.ZERO, true, text))
                    .orElse(null);
            held.put(
                    wireId,
                    new Held(id, wireId, fields.party("from"), fields.party("to"), letter, fields.time("expires")));
        });
    }

    /** What was taken is passed on even if the station has since stopped being a mailbox. */
    void start() {
        byAge().forEach(this::dispatch);
        expire();
    }

    void close() {
        closed = true;
        expiry.cancel();
    }

    boolean isEmpty() {
        return held.isEmpty();
    }

    List<List<Object>> rows() {
        return byAge().map(each -> List.<Object>of(
                        each.id,
                        each.from.toString(),
                        each.to.toString(),
                        each.letter == null ? "receipt" : "message",
                        parts.until(each.expires).truncatedTo(ChronoUnit.MINUTES)))
                .toList();
    }

    void deposit(Arrival arrival, Letter letter) {
        Consumer<Status> answer = status -> parts.links().answer(arrival, letter.id(), status);
        journal.change(
                change -> {
                    Held known = held.get(letter.id());
                    if (known != null && known.letter == null) {
                        change.then(() -> parts.links().send(arrival.back(), known.packet()));
                    } else {
                        Status status = known != null ? Status.STILL_HELD : plan(arrival, letter, change);
                        change.then(() -> answer.accept(status));
                    }
                },
                failure -> {
                    cannotStore.count();
                    answer.accept(Status.CANNOT_STORE);
                });
    }

    /** Takes the answer to something that it holds. */
    void receipt(Packet.Receipt receipt, Party sender) {
        Held known = held.get(receipt.id());
        if (known == null) {
            return;
        }
        Status status = receipt.status();
        if (status == (known.letter == null ? Status.NOTED : Status.TOO_OLD)) {
            parts.courier().accepted(known);
            discard(known);
        } else if (known.letter != null && status == Status.DELIVERED) {
            parts.courier().accepted(known);
            passedOn.increment();
            Party farEnd = known.to.with(new Party(sender.callsign(), null));
            Held word = new Held(
                    known.id,
                    known.wireId,
                    known.from,
                    farEnd,
                    null,
                    journal.runningTime().plus(RECEIPT_LIFETIME));
            held.put(word.wireId, word);
            journal.writeBehind(word.key(), word.fields());
            dispatch(word);
        } else if (status == Status.INBOX_FULL || status == Status.CANNOT_STORE) {
            parts.courier().refused(known);
        }
    }

    /** Adds the removal of something held to a change, and returns whether there is such a thing. */
    boolean delete(long id, Change change) {
        Optional<Held> found =
                held.values().stream().filter(each -> each.id == id).findFirst();
        found.ifPresent(each -> remove(each, change));
        return found.isPresent();
    }

    private Status plan(Arrival arrival, Letter letter, Change change) {
        if (!offered) {
            notAMailbox.count();
            return Status.NO_MAILBOX;
        }
        Party from = arrival.sender();
        List<Held> own = byAge().filter(each -> each.from.is(from)).toList();
        boolean hasItsShare = own.size() >= capacity / SHARES;
        if (hasItsShare || held.size() >= capacity) {
            // A receipt can go, since the far end gives another when it is asked again.
            Optional<Held> spare = (hasItsShare ? own.stream() : byAge())
                    .filter(each ->
                            each.letter == null || parts.until(each.expires).isZero())
                    .findFirst();
            if (spare.isEmpty()) {
                full.count();
                return Status.MAILBOX_FULL;
            }
            remove(spare.get(), change);
        }
        Held added = new Held(
                journal.newId(),
                letter.id(),
                from,
                arrival.packet().to(),
                letter,
                journal.runningTime().plus(letter.lifetime()));
        change.write(added.key(), added.fields()).then(() -> {
            held.put(added.wireId, added);
            taken.increment();
            dispatch(added);
            expire();
        });
        return Status.HELD;
    }

    private void dispatch(Held each) {
        parts.courier().add(each.letter == null ? each.from : each.to, each);
    }

    private void expire() {
        byAge().filter(each -> parts.until(each.expires).isZero()).toList().forEach(this::discard);
        held.values().stream()
                .map(each -> parts.until(each.expires))
                .filter(left -> !closed && !left.isZero())
                .min(Comparator.naturalOrder())
                .ifPresent(expiry::start);
    }

    /** If the disk fails, the record stays until its room is needed or the station restarts. */
    private void discard(Held each) {
        parts.courier().remove(each);
        journal.change(change -> remove(each, change), failure -> {});
    }

    private void remove(Held each, Change change) {
        change.remove(each.key()).then(() -> {
            // The message may have become its receipt meanwhile.
            Held present = held.get(each.wireId);
            if (present != null && present.id == each.id) {
                held.remove(each.wireId);
                parts.courier().remove(present);
            }
        });
    }

    private Stream<Held> byAge() {
        return held.values().stream().sorted(Comparator.comparingLong(each -> each.id));
    }

    /** A message, or its receipt if there is no letter. */
    private final class Held implements Parcel {
        final long id;
        final MessageId wireId;
        final Party from;
        final Party to;
        final @Nullable Letter letter;
        final Duration expires;

        Held(long id, MessageId wireId, Party from, Party to, @Nullable Letter letter, Duration expires) {
            this.id = id;
            this.wireId = wireId;
            this.from = from;
            this.to = to;
            this.letter = letter;
            this.expires = expires;
        }

        @Override
        public Packet packet() {
            if (letter == null) {
                return new Packet(to, from, new Packet.HeldReceipt(wireId));
            }
            Letter aged = new Letter(wireId, letter.floor(), parts.until(expires), letter.resumed(), letter.text());
            return new Packet(parts.contacts().locate(from), to, new Packet.Mail(aged));
        }

        @Override
        public String lane() {
            return letter == null ? "receipts" : "from " + from;
        }

        String key() {
            return "held/" + id;
        }

        Fields fields() {
            Fields fields = new Fields()
                    .put("message", wireId)
                    .putParty("from", from)
                    .putParty("to", to)
                    .putTime("expires", expires);
            return letter == null ? fields : fields.put("floor", letter.floor()).put("text", letter.text());
        }
    }
}
