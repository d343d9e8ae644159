package io.pixstack.messages.internal;

import static java.util.Objects.requireNonNull;

import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.Party;
import io.pixstack.messages.internal.wire.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gets this station's messages to their stations, and leaves them with a mailbox too when a station is silent. */
final class Dispatch implements Outbox.Dispatcher {
    private final Parts parts;
    private final Courier courier;
    private final Outbox outbox;
    private final Mailboxes mailboxes;
    private final Map<MessageId, Direct> waiting = new LinkedHashMap<>();

    Dispatch(Parts parts, Outbox outbox, Mailboxes mailboxes) {
        this.parts = parts;
        this.courier = parts.courier();
        this.outbox = outbox;
        this.mailboxes = mailboxes;
    }

    @Override
    public void start(Outgoing message) {
        Direct direct = new Direct(message);
        waiting.put(message.wireId, direct);
        courier.add(message.to, direct);
        if (courier.isSilent(message.to)) {
            direct.deposit();
        }
    }

    @Override
    public void stop(Outgoing message) {
        Direct direct = waiting.remove(message.wireId);
        if (direct != null) {
            courier.remove(direct);
            courier.remove(direct.copy);
        }
    }

    /** Leaves the messages of silent stations with a mailbox that has just been heard of. */
    void mailboxAppeared(Party mailbox) {
        for (Direct direct : waiting.values()) {
            // One that has restarted may have lost its disk.
            if (courier.isSilent(direct.message.to) && (direct.holder == null || mailbox.is(direct.holder))) {
                direct.deposit();
            }
        }
    }

    /** Takes a mailbox's word that the far end has a message. */
    void heldReceipt(MessageId id, Party farEnd) {
        outbox.find(id).ifPresent(message -> outbox.delivered(message, farEnd));
    }

    void receipt(Packet.Receipt receipt, Party sender) {
        Direct direct = waiting.get(receipt.id());
        Status status = receipt.status();
        boolean fromMailbox = direct != null && direct.mailbox != null && sender.is(direct.mailbox);
        if (status == Status.DELIVERED) {
            if (direct != null) {
                courier.accepted(direct);
            }
            heldReceipt(receipt.id(), sender);
        } else if (direct != null && fromMailbox) {
            direct.mailboxSaid(status, sender);
        } else if (direct != null && status == Status.TOO_OLD) {
            // It is left to expire, since a mailbox may still bring its receipt.
            courier.accepted(direct);
            outbox.explain(direct.message, sender + ": " + status, true);
        } else if (direct != null && (status == Status.INBOX_FULL || status == Status.CANNOT_STORE)) {
            courier.refused(direct);
            explainAll(direct, sender + ": " + status);
        }
    }

    /** The messages behind a refused one are not tried, but the reason is theirs too. */
    private void explainAll(Direct refused, String detail) {
        sameStation(refused).forEach(each -> outbox.explain(each.message, detail, each.equals(refused)));
    }

    private List<Direct> sameStation(Direct direct) {
        return waiting.values().stream()
                .filter(each -> each.message.to.is(direct.message.to))
                .toList();
    }

    /** A message on its way to the far end. */
    private final class Direct implements Parcel {
        final Outgoing message;
        final Copy copy = new Copy(this);

        /** The mailbox that was last asked to hold it. */
        @Nullable
        Party mailbox;

        /** The mailbox that has said that it holds it. */
        @Nullable
        Party holder;

        Direct(Outgoing message) {
            this.message = message;
        }

        @Override
        public Packet packet() {
            return new Packet(Party.NOBODY, message.to, new Packet.Mail(outbox.letter(message)));
        }

        @Override
        public String lane() {
            return "mail";
        }

        /** Asking after this one message shows whether the mailbox still has them all. */
        @Override
        public void unanswered() {
            sameStation(this).stream()
                    .filter(each -> each.holder == null || each.equals(this))
                    .forEach(Direct::deposit);
        }

        void deposit() {
            if (!courier.has(copy) && waiting.containsKey(message.wireId)) {
                Optional.ofNullable(holder)
                        .or(() -> mailboxes.choose(message.to))
                        .ifPresent(chosen -> {
                            mailbox = chosen;
                            courier.add(chosen, copy);
                        });
            }
        }

        void mailboxSaid(Status status, Party sender) {
            if (status == Status.HELD || status == Status.STILL_HELD) {
                boolean hadLostIt = status == Status.HELD && holder != null && courier.has(copy);
                courier.accepted(copy);
                holder = sender;
                outbox.explain(message, "held by " + sender, true);
                if (hadLostIt) {
                    depositOthersAgain(sender);
                }
            } else {
                courier.refused(copy);
                sameStation(this).stream()
                        .filter(each -> each.equals(this) || (each.holder == null && courier.has(each.copy)))
                        .forEach(each -> outbox.explain(each.message, sender + ": " + status, each.equals(this)));
                tryAnotherMailbox();
            }
        }

        void depositOthersAgain(Party forgetful) {
            for (Direct other : waiting.values()) {
                if (!other.equals(this) && other.holder != null && other.holder.is(forgetful)) {
                    other.deposit();
                    other.holder = null;
                }
            }
        }

        /** With no other to try, the courier goes on with this one, ever more slowly. */
        void tryAnotherMailbox() {
            Party failed = requireNonNull(mailbox);
            mailboxes.failed(failed);
            holder = null;
            if (mailboxes.choose(message.to).filter(next -> !next.is(failed)).isPresent()) {
                // The next silence of the far end leaves it with the other, which paces the changes of mailbox.
                courier.remove(copy);
            }
        }
    }

    /** A message on its way to a mailbox. */
    private final class Copy implements Parcel {
        private final Direct direct;

        Copy(Direct direct) {
            this.direct = direct;
        }

        @Override
        public Packet packet() {
            Party to = parts.contacts().locate(direct.message.to);
            return new Packet(Party.NOBODY, to, new Packet.Deposit(outbox.letter(direct.message)));
        }

        @Override
        public String lane() {
            return "deposits";
        }

        @Override
        public void unanswered() {
            direct.tryAnotherMailbox();
        }
    }
}
