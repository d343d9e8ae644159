package io.pixstack.tcp.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The connections that wait for room in a link's queue, which take it in turn. They wait here and not at the link, so that
 * the order is kept, and a crowd of them costs the link one waiter for each destination.
 */
final class LinkWaiters {
    /** The link that was asked may never answer, as when the route has moved, so all are tried again this often. */
    private static final Duration REVIEW = Duration.ofSeconds(2);

    private static final int MOST_QUESTIONS = 256;

    private final Timer review;
    private final Set<Connection> waiting = new LinkedHashSet<>();
    /** The question that a link has been asked for each destination. Any earlier one's answer is ignored. */
    private final Map<IPv4Address, Question> questions = new HashMap<>();

    LinkWaiters(Context context) {
        review = context.timer(() -> {
            questions.clear();
            serve();
        });
    }

    boolean has(Connection connection) {
        return !waiting.isEmpty() && waiting.contains(connection);
    }

    /** Returns whether a connection may send now. If not, it has an event when it may. */
    boolean mayPass(Connection connection) {
        if (has(connection)) {
            return false;
        }
        if (connection.path.session.isWritable()) {
            return true;
        }
        waiting.add(connection);
        ask(connection);
        return false;
    }

    void remove(Connection connection) {
        if (waiting.remove(connection) && waiting.isEmpty()) {
            review.cancel();
            questions.clear();
        }
    }

    private void serve() {
        Set<IPv4Address> full = new HashSet<>();
        for (Connection connection : List.copyOf(waiting)) {
            if (!has(connection) || full.contains(destination(connection))) {
                continue;
            }
            if (connection.path.session.isWritable()) {
                remove(connection);
                connection.flush();
            } else {
                full.add(destination(connection));
                ask(connection);
            }
        }
    }

    private void ask(Connection connection) {
        Question question = new Question(destination(connection));
        if (questions.size() < MOST_QUESTIONS && questions.putIfAbsent(question.destination, question) == null) {
            connection.path.session.whenWritable(question);
        }
        if (!review.isRunning()) {
            review.start(REVIEW);
        }
    }

    private static IPv4Address destination(Connection connection) {
        return connection.endpoints.remote().host();
    }

    private final class Question implements Runnable {
        final IPv4Address destination;

        Question(IPv4Address destination) {
            this.destination = destination;
        }

        @Override
        public void run() {
            if (questions.remove(destination, this)) {
                serve();
            }
        }
    }
}
