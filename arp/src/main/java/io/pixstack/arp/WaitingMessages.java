package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The messages that wait for their neighbours' addresses, within a bound for each neighbour and one for all. */
final class WaitingMessages<P extends Address> {
    /** Enough for the fragments of the largest IP datagram on a radio link. */
    private static final int BYTES_EACH = 192 * 1024;

    private static final int BYTES_IN_ALL = 1024 * 1024;
    private static final int BYTES_OF_BOOKKEEPING = 256;

    private static final class Backlog {
        final Deque<Message> messages = new ArrayDeque<>();
        int bytes;
    }

    private final Map<P, Backlog> backlogs = new LinkedHashMap<>();
    private final DropReason full;
    private int bytes;

    WaitingMessages(Context context) {
        full = context.dropReason("queue-full");
    }

    /**
     * Keeps a copy of a message. To make room it drops older ones (RFC 1122, 2.3.2.2), from the neighbour's own queue
     * or else from the longest.
     */
    void add(P neighbor, Message message) {
        int cost = cost(message);
        if (cost > BYTES_EACH) {
            full.drop(message);
            return;
        }
        Backlog backlog = backlogs.computeIfAbsent(neighbor, unused -> new Backlog());
        while (backlog.bytes + cost > BYTES_EACH) {
            dropOldest(backlog);
        }
        while (bytes + cost > BYTES_IN_ALL) {
            dropOldest(Collections.max(backlogs.values(), Comparator.comparingInt(each -> each.bytes)));
        }
        backlog.messages.add(message.copy());
        backlog.bytes += cost;
        bytes += cost;
    }

    boolean hasAnyFor(P neighbor) {
        return backlogs.containsKey(neighbor);
    }

    /** Removes a neighbour's messages, and returns them oldest first. */
    Collection<Message> take(P neighbor) {
        Backlog backlog = backlogs.remove(neighbor);
        if (backlog == null) {
            return List.of();
        }
        bytes -= backlog.bytes;
        return backlog.messages;
    }

    private void dropOldest(Backlog backlog) {
        Message oldest = backlog.messages.remove();
        backlog.bytes -= cost(oldest);
        bytes -= cost(oldest);
        full.drop(oldest);
    }

    private static int cost(Message message) {
        return message.length() + BYTES_OF_BOOKKEEPING;
    }
}
