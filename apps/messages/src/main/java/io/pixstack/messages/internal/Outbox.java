package io.pixstack.messages.internal;

import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RecentMap;
import io.pixstack.messages.MessagesProtocol;
import io.pixstack.messages.TextMessage;
import io.pixstack.messages.TextMessage.State;
import io.pixstack.messages.internal.store.Change;
import io.pixstack.messages.internal.store.Journal;
import io.pixstack.messages.internal.wire.Letter;
import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Party;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** This station's own messages: their numbers, their states and their expiry. */
final class Outbox {
    private static final Duration QUICK = Duration.ofMinutes(2);
    private static final int MAX_STREAMS = 1024;

    /** Who gets the messages out. */
    interface Dispatcher {
        void start(Outgoing message);

        void stop(Outgoing message);
    }

    private final Parts parts;
    private final Journal journal;
    private final Inbox inbox;
    private final int capacity;
    private final Duration lifetime;
    private final SortedMap<Long, Outgoing> messages = new TreeMap<>();
    private final Map<MessageId, Outgoing> byWireId = new HashMap<>();

    /** These are not stored. A new stream at each start is right even after the disk was lost, or copied back. */
    private final Map<String, MessageId> lastIds = new RecentMap<>(() -> MAX_STREAMS);

    private final Dispatch mail;
    private final Bulletins bulletins;
    private final Timer expiry;
    private final Counter queued;
    private final Counter delivered;
    private final Counter deliveredQuickly;
    private final Counter expired;
    private boolean closed;

    Outbox(Parts parts, Inbox inbox, Mailboxes mailboxes, Options options) {
        this.parts = parts;
        this.inbox = inbox;
        journal = parts.journal();
        capacity = options.get(MessagesProtocol.MAX_OUTBOX);
        lifetime = options.get(MessagesProtocol.LIFETIME);
        mail = new Dispatch(parts, this, mailboxes);
        bulletins = new Bulletins(parts, this);
        expiry = parts.context().timer(this::expire);
        queued = parts.context().counter("queued");
        delivered = parts.context().counter("delivered");
        deliveredQuickly = parts.context().counter("delivered-in-2m");
        expired = parts.context().counter("expired");
        journal.readWith("outbox", (name, fields) -> put(new Outgoing(journal.noteId(Long.parseLong(name)), fields)));
    }

    Dispatch mail() {
        return mail;
    }

    Bulletins bulletins() {
        return bulletins;
    }

    void start() {
        for (Outgoing message : messages.values()) {
            if (message.state == State.DELIVERED || message.name != null) {
                learnAddressee(message);
            }
            if (isOpen(message)) {
                dispatcher(message).start(message);
            }
        }
        expire();
    }

    void close() {
        closed = true;
        expiry.cancel();
        bulletins.close();
    }

    List<TextMessage> list() {
        Map<Party, Party> identified = new HashMap<>();
        return messages.values().stream()
                .<TextMessage>map(each -> row(each, identified.computeIfAbsent(each.to, parts.contacts()::identify)))
                .toList();
    }

    boolean hasOpen() {
        return messages.values().stream().anyMatch(this::isOpen);
    }

    Optional<Outgoing> find(MessageId id) {
        return Optional.ofNullable(byWireId.get(id));
    }

    /** Adds a new message to a change, and has it told once it is stored. */
    void add(Addressee addressee, String text, Change change, Consumer<TextMessage> stored) {
        makeRoom(change);
        Party to = addressee.party();
        Duration life = to.isNobody() ? Durations.min(lifetime, Bulletins.LIFETIME) : lifetime;
        Outgoing message = new Outgoing(journal.newId(), nextId(to), parts, addressee, text, life);
        if (parts.links().isSelf(to)) {
            message.to = message.from;
            message.state = State.DELIVERED;
            inbox.addOwn(message.from, text, change);
        } else if (!addressee.known()) {
            message.detail = "nobody has heard of " + to;
        }
        change.write(message.key(), message.fields(message.state, "")).then(() -> {
            put(message);
            queued.increment();
            if (message.name != null) {
                learnAddressee(message);
            }
            if (message.state == State.DELIVERED) {
                countDelivery(message);
            } else if (!closed) {
                dispatcher(message).start(message);
                awaitExpiry();
            }
            parts.news().tell(row(message));
            stored.accept(row(message));
        });
    }

    void cancel(long id, Change change) {
        Outgoing message = messages.get(id);
        if (message == null || !isOpen(message)) {
            throw new BadInputException("no message " + id + " is waiting; 'show outbox' lists those that are");
        }
        String detail = "cancelled; it may have arrived";
        change.write(message.key(), message.fields(State.EXPIRED, detail)).then(() -> {
            // Its receipt may have come while the disk was busy.
            if (message.state != State.DELIVERED) {
                message.state = State.EXPIRED;
                message.detail = detail;
                dispatcher(message).stop(message);
                parts.news().tell(row(message));
            }
        });
    }

    /** Adds a message's removal to a change, and returns whether there is such a message. */
    boolean delete(long id, Change change) {
        Outgoing message = messages.get(id);
        if (message != null && message.state == State.WAITING) {
            throw new BadInputException("message " + id + " is still waiting; first write msg-cancel " + id);
        } else if (message != null) {
            change.remove(message.key()).then(() -> {
                dispatcher(message).stop(message);
                messages.remove(id);
                byWireId.remove(message.wireId);
            });
        }
        return message != null;
    }

    /** Takes the far end's receipt, which is right even for a message that has expired. */
    void delivered(Outgoing message, Party by) {
        if (message.state != State.DELIVERED && !message.isBulletin()) {
            message.to = message.to.with(new Party(by.callsign(), null));
            countDelivery(message);
            mail.stop(message);
            finish(message, State.DELIVERED, message.state == State.EXPIRED ? "the receipt came late" : "");
        }
    }

    void sent(Outgoing bulletin) {
        if (bulletin.state == State.WAITING) {
            finish(bulletin, State.SENT, "");
        }
    }

    /** Changes what is said of a waiting message, aloud or not. That is not worth a write to the disk. */
    void explain(Outgoing message, String detail, boolean aloud) {
        if (message.state == State.WAITING && !message.detail.equals(detail)) {
            message.detail = detail;
            if (aloud) {
                parts.news().changed(row(message));
            } else {
                parts.news().tell(row(message));
            }
        }
    }

    Letter letter(Outgoing message) {
        int number = message.wireId.number();
        int floor = Math.max(lowestOpen(message.wireId), number - MessageId.WINDOW + 1);
        return message.letter(floor, parts.until(message.expires));
    }

    private Dispatcher dispatcher(Outgoing message) {
        return message.isBulletin() ? bulletins : mail;
    }

    /** Returns whether a message may still be sent. */
    private boolean isOpen(Outgoing message) {
        return message.state == State.WAITING
                || (message.state == State.SENT && !parts.until(message.expires).isZero());
    }

    /** A message whose end is not yet on the disk would be sent again after a crash, so it counts as open. */
    private int lowestOpen(MessageId upTo) {
        return messages.values().stream()
                .filter(each ->
                        each.wireId.stream() == upTo.stream() && (isOpen(each) || journal.isUnsaved(each.key())))
                .mapToInt(each -> each.wireId.number())
                .reduce(upTo.number(), Math::min);
    }

    private MessageId nextId(Party to) {
        MessageId last = lastIds.get(to.toString());
        MessageId next = last == null
                        || last.number() == MessageId.LAST_NUMBER
                        || last.number() + 1 - lowestOpen(last) >= MessageId.WINDOW
                ? new MessageId(parts.context().secureRandom().nextLong() >>> (Long.SIZE - MessageId.STREAM_BITS), 0)
                : new MessageId(last.stream(), last.number() + 1);
        lastIds.put(to.toString(), next);
        return next;
    }

    /** A full outbox drops its oldest finished message. */
    private void makeRoom(Change change) {
        if (messages.size() >= capacity) {
            Outgoing oldest = messages.values().stream()
                    .filter(each -> each.state != State.WAITING)
                    .findFirst()
                    .orElseThrow(() -> new BadInputException("the outbox is full, with " + messages.size()
                            + " messages waiting; cancel some with msg-cancel, or raise 'max-outbox'"));
            delete(oldest.id, change);
        }
    }

    private void expire() {
        for (Outgoing message : messages.values()) {
            if (message.state == State.WAITING && parts.until(message.expires).isZero()) {
                expired.increment();
                dispatcher(message).stop(message);
                String last = message.detail.isEmpty() ? "" : "; " + message.detail;
                finish(
                        message,
                        State.EXPIRED,
                        message.isBulletin() ? "no link was up" : "no receipt, but it may have arrived" + last);
            }
        }
        awaitExpiry();
    }

    private void awaitExpiry() {
        messages.values().stream()
                .filter(each -> each.state == State.WAITING)
                .map(each -> parts.until(each.expires))
                .min(Comparator.naturalOrder())
                .ifPresent(expiry::start);
    }

    private void finish(Outgoing message, State state, String detail) {
        message.state = state;
        message.detail = detail;
        journal.writeBehind(message.key(), message.fields(state, detail));
        parts.news().changed(row(message));
    }

    private void countDelivery(Outgoing message) {
        delivered.increment();
        if (!message.resumed && journal.runningTime().minus(message.queued).compareTo(QUICK) <= 0) {
            deliveredQuickly.increment();
        }
    }

    private void learnAddressee(Outgoing message) {
        parts.contacts().learn(message.to);
        if (message.name != null) {
            parts.contacts().learnName(message.name, message.to);
        }
    }

    private void put(Outgoing message) {
        messages.put(message.id, message);
        byWireId.put(message.wireId, message);
    }

    private Row row(Outgoing message) {
        return row(message, parts.contacts().identify(message.to));
    }

    private static Row row(Outgoing message, Party to) {
        return new Row(
                message.id,
                message.time,
                message.from.toString(),
                to.toString(),
                message.text,
                message.state,
                message.detail);
    }
}
