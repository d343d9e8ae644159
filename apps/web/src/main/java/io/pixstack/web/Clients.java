package io.pixstack.web;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Bounds the connections, and gives them turns. A new connection is never refused: it takes the place of the one that
 * has been silent longest. Strangers, which have yet to make a request that the guard admits, displace only each other.
 */
final class Clients {
    static final int MOST_OF_A_KIND = 64;

    /** The least time between two answers, which bounds the page's share of the processor. */
    static final Duration TURN = Duration.ofMillis(5);

    private final ScheduledExecutorService thread;
    private final Set<Client> strangers = new LinkedHashSet<>();
    private final Set<Client> admitted = new LinkedHashSet<>();
    private final Map<Client, Runnable> waiting = new LinkedHashMap<>();
    private boolean resting;

    Clients(ScheduledExecutorService thread) {
        this.thread = thread;
    }

    void connected(Client client) {
        join(strangers, client);
    }

    void admitted(Client client) {
        strangers.remove(client);
        admitted.remove(client);
        join(admitted, client);
    }

    void closed(Client client) {
        strangers.remove(client);
        admitted.remove(client);
        waiting.remove(client);
    }

    void takeTurn(Client client, Runnable task) {
        waiting.put(client, task);
        if (!resting) {
            nextTurn();
        }
    }

    private void nextTurn() {
        resting = !waiting.isEmpty();
        if (resting) {
            var unused = thread.schedule(this::nextTurn, TURN.toNanos(), TimeUnit.NANOSECONDS);
            Objects.requireNonNull(waiting.remove(waiting.keySet().iterator().next()))
                    .run();
        }
    }

    private void join(Set<Client> kind, Client client) {
        if (kind.size() == MOST_OF_A_KIND) {
            Client oldest = kind.iterator().next();
            closed(oldest);
            oldest.close();
        }
        kind.add(client);
    }
}
