package io.pixstack.api;

import io.pixstack.api.address.Address;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The receivers that a protocol has, by protocol number.
 *
 * @param <A> the protocol's address type
 */
public final class Receivers<A extends Address> {
    private record Entry<A extends Address>(
            int number, Receiver<A> receiver, @Nullable Entry<A> next) {}

    /** The chain is replaced on each change, so that a receiver may leave while it is being called. */
    private @Nullable Entry<A> first;

    Receivers() {}

    void add(int number, Receiver<A> receiver) {
        first = without(number, receiver, new Entry<>(number, receiver, null));
    }

    void remove(int number, Receiver<A> receiver) {
        first = without(number, receiver, null);
    }

    void clear() {
        first = null;
    }

    /** Returns whether anything listens to a number. */
    public boolean has(int number) {
        return find(first, number) != null;
    }

    /** Passes a message up. Returns false if nothing listens to its number; the caller then counts the drop. */
    public boolean xDemux(Participants<A> participants, Message message) {
        Entry<A> found = find(first, participants.number());
        for (Entry<A> entry = found, next; entry != null; entry = next) {
            next = find(entry.next, entry.number);
            entry.receiver.xDemux(participants, next == null ? message : message.view());
        }
        return found != null;
    }

    /** Shows another node's message to those who listen to its number, and leaves it as it was. */
    public void overheard(Participants<A> participants, Message message) {
        int number = participants.number();
        for (Entry<A> entry = find(first, number); entry != null; entry = find(entry.next, number)) {
            entry.receiver.overheard(participants, message.view());
        }
    }

    /** Hands a message back to those who listen to its number. Never call it from inside their push. */
    public void undeliverable(Participants<A> participants, Message message) {
        for (Entry<A> entry : entries()) {
            if (entry.number == participants.number()) {
                entry.receiver.undeliverable(participants, message.view());
            }
        }
    }

    /** Tells every receiver, once, that the link started or stopped working. */
    public void carrierChanged(boolean up) {
        entries().stream().map(Entry::receiver).distinct().forEach(receiver -> receiver.carrierChanged(up));
    }

    private static <A extends Address> @Nullable Entry<A> find(@Nullable Entry<A> from, int number) {
        Entry<A> entry = from;
        while (entry != null && entry.number != number) {
            entry = entry.next;
        }
        return entry;
    }

    /** Returns a new chain that lacks one receiver, and ends with {@code tail}. */
    private @Nullable Entry<A> without(int number, Receiver<A> receiver, @Nullable Entry<A> tail) {
        List<Entry<A>> entries = entries();
        Entry<A> chain = tail;
        for (int i = entries.size() - 1; i >= 0; i--) {
            Entry<A> entry = entries.get(i);
            if (entry.number != number || !entry.receiver.equals(receiver)) {
                chain = new Entry<>(entry.number, entry.receiver, chain);
            }
        }
        return chain;
    }

    private List<Entry<A>> entries() {
        List<Entry<A>> entries = new ArrayList<>();
        for (Entry<A> entry = first; entry != null; entry = entry.next) {
            entries.add(entry);
        }
        return entries;
    }
}
