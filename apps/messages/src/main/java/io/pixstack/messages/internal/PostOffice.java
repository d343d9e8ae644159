package io.pixstack.messages.internal;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.station.Station;
import io.pixstack.ax25.Callsign;
import io.pixstack.messages.MessagesProtocol;
import io.pixstack.messages.TextMessage;
import io.pixstack.messages.internal.store.Change;
import io.pixstack.messages.internal.store.Checkpoints;
import io.pixstack.messages.internal.store.Journal;
import io.pixstack.messages.internal.wire.Letter;
import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.Party;
import io.pixstack.messages.internal.wire.Status;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts the parts together, and hands each packet and each request to the one that it is for. */
public final class PostOffice implements Links.Listener {
    private final NetworkStack stack;
    private final Parts parts;
    private final Links links;
    private final Journal journal;
    private final Inbox inbox;
    private final Outbox outbox;
    private final Mailbox mailbox;
    private final Mailboxes mailboxes;
    private final BulletinRelay relay;
    private final Addressing addressing;
    private final Checkpoints checkpoints;
    private final DropReason otherStation;

    public PostOffice(NetworkStack stack, Options options) {
        this.stack = stack;
        Context context = stack.context().forLayer("messages");
        List<Station.Service> services = options.get(MessagesProtocol.MAILBOX)
                ? List.of(Station.Service.MESSAGES, Station.Service.MAILBOX)
                : List.of(Station.Service.MESSAGES);
        links = new Links(stack, context, services, this);
        journal = new Journal(context);
        Contacts contacts = new Contacts(stack, links);
        parts = new Parts(context, journal, links, contacts, new Courier(context, links, contacts), new News(context));
        inbox = new Inbox(parts, options);
        mailboxes =
                new Mailboxes(parts, options.find(MessagesProtocol.LEAVE_WITH).map(PostOffice::party));
        outbox = new Outbox(parts, inbox, mailboxes, options);
        mailbox = new Mailbox(parts, options);
        relay = new BulletinRelay(context, links);
        addressing = new Addressing(stack, links, contacts);
        checkpoints = new Checkpoints(context, journal, this::needsTime);
        otherStation = context.dropReason("other-station");
        try {
            links.start();
        } catch (RuntimeException refusal) {
            close();
            throw refusal;
        }
        journal.open(() -> {
            inbox.start();
            outbox.start();
            mailbox.start();
            mailboxes.greetNamed();
        });
    }

    public List<TextMessage> inbox() {
        return inbox.list();
    }

    public List<TextMessage> outbox() {
        return outbox.list();
    }

    public List<List<Object>> heldRows() {
        return mailbox.rows();
    }

    public Runnable watch(Consumer<TextMessage> listener) {
        return parts.news().watch(listener);
    }

    News news() {
        return parts.news();
    }

    public CompletableFuture<TextMessage> send(String to, String text, @Nullable Invocation console) {
        int length = text.getBytes(StandardCharsets.UTF_8).length;
        if (text.isBlank()) {
            throw new BadInputException("the message is empty; write its text after the station");
        } else if (length > Letter.MAX_TEXT_BYTES) {
            throw new BadInputException("the message is too long: it has " + length + " bytes, and the most is "
                    + Letter.MAX_TEXT_BYTES + "; shorten it, or send it in parts");
        } else if (!StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
            throw new BadInputException("the message has half of a character in it; type it again");
        } else if (links.self().isNobody()) {
            throw new BadInputException("this node has neither a callsign nor an address to send from; give it one");
        }
        CompletableFuture<TextMessage> stored = stack.threads().newFuture();
        // The word is read in its turn, since just after a start the stored contacts are not yet known.
        journal.change(
                change -> outbox.add(addressing.resolve(to, console), text, change, stored::complete),
                stored::completeExceptionally);
        return stored;
    }

    public CompletableFuture<Void> cancel(Collection<Long> ids) {
        return change(change -> ids.forEach(id -> outbox.cancel(id, change)));
    }

    public CompletableFuture<Void> delete(Collection<Long> ids) {
        return change(change -> ids.forEach(id -> {
            if (!inbox.delete(id, change) && !outbox.delete(id, change) && !mailbox.delete(id, change)) {
                throw new BadInputException("there is no message " + id + "; 'show inbox' and 'show outbox' list them");
            }
        }));
    }

    public void close() {
        journal.close(needsTime());
        checkpoints.close();
        outbox.close();
        mailbox.close();
        mailboxes.close();
        parts.courier().close();
        parts.news().close();
        links.close();
    }

    @Override
    public void received(Arrival arrival) {
        Packet packet = arrival.packet();
        Packet.Body body = packet.body();
        boolean forUs = packet.to().isNobody() || links.isSelf(packet.to());
        parts.contacts().heard(arrival);
        // What waits for a station may know it only by its address, which a radio frame does not give.
        Party sender = parts.contacts().locate(arrival.sender());
        if (body instanceof Packet.Deposit deposit) {
            if (forUs) {
                take(arrival, deposit.letter());
            } else {
                mailbox.deposit(arrival, deposit.letter());
            }
        } else if (!forUs) {
            otherStation.count();
            return;
        } else if (body instanceof Packet.Mail mail) {
            take(arrival, mail.letter());
        } else if (body instanceof Packet.Bulletin bulletin) {
            takeBulletin(arrival, bulletin);
        } else if (body instanceof Packet.Receipt receipt) {
            outbox.mail().receipt(receipt, sender);
            mailbox.receipt(receipt, arrival.sender());
        } else if (body instanceof Packet.HeldReceipt receipt) {
            takeHeldReceipt(arrival, receipt.id());
        } else {
            outbox.bulletins().appeared(arrival.sender());
        }
        parts.courier().hasten(sender);
    }

    @Override
    public void appeared(Station station) {
        Contacts.partyOf(station).ifPresent(party -> {
            parts.contacts().learn(party);
            station.name().ifPresent(name -> parts.contacts().learnName(name, party));
            parts.courier().hasten(party);
            if (station.offers(Station.Service.MESSAGES)) {
                outbox.bulletins().appeared(party);
            }
            if (station.offers(Station.Service.MAILBOX)) {
                outbox.mail().mailboxAppeared(party);
                mailboxes.greet(party);
            }
        });
    }

    @Override
    public void linkCameUp() {
        parts.courier().hastenAll();
        outbox.bulletins().wake();
        if (journal.isOpen()) {
            mailboxes.greetNamed();
        }
    }

    private void take(Arrival arrival, Letter letter) {
        inbox.take(letter, arrival.origin(), links.self(), status -> links.answer(arrival, letter.id(), status));
    }

    private void takeBulletin(Arrival arrival, Packet.Bulletin bulletin) {
        if (!links.isSelf(arrival.origin())
                && outbox.find(bulletin.letter().id()).isEmpty()) {
            inbox.take(bulletin.letter(), arrival.origin(), Party.NOBODY, status -> {});
            relay.relay(arrival, bulletin);
        }
    }

    /** The mailbox may have the only receipt that will ever come, so it is let go only once this one is stored. */
    private void takeHeldReceipt(Arrival arrival, MessageId id) {
        journal.change(
                change -> {
                    outbox.mail().heldReceipt(id, arrival.origin());
                    journal.includeUnsaved(change).then(() -> links.answer(arrival, id, Status.NOTED));
                },
                failure -> links.answer(arrival, id, Status.CANNOT_STORE));
    }

    private boolean needsTime() {
        return outbox.hasOpen() || !mailbox.isEmpty() || inbox.isRefusing();
    }

    private CompletableFuture<Void> change(Consumer<Change> planner) {
        CompletableFuture<Void> done = stack.threads().newFuture();
        journal.change(planner.andThen(change -> change.then(() -> done.complete(null))), done::completeExceptionally);
        return done;
    }

    private static Party party(Address address) {
        return address instanceof Callsign callsign ? Party.of(callsign) : Party.of((IPv4Address) address);
    }
}
