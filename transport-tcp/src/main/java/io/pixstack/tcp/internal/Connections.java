package io.pixstack.tcp.internal;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A node's connections. Those that are half open or in TIME-WAIT have bounds of their own, so they crowd out no others. */
final class Connections {
    static final int MOST_HALF_OPEN = 512;
    static final int MOST_IN_TIME_WAIT = 1024;

    private final int most;
    private final Map<Endpoints, Connection> byEndpoints = new LinkedHashMap<>();
    private final Set<Connection> halfOpen = new HashSet<>();
    private final Set<Connection> timeWait = new LinkedHashSet<>();
    /** Those that an application has been given, until they are over and it has been told. */
    private final Set<Connection> open = new LinkedHashSet<>();

    Connections(int most) {
        this.most = most;
    }

    @Nullable
    Connection find(Endpoints endpoints) {
        return byEndpoints.get(endpoints);
    }

    List<Connection> all() {
        return Stream.concat(open.stream(), byEndpoints.values().stream())
                .distinct()
                .toList();
    }

    boolean isFull() {
        return open.size() >= most;
    }

    boolean hasRoomForHalfOpen() {
        return halfOpen.size() < MOST_HALF_OPEN;
    }

    void add(Connection connection) {
        byEndpoints.put(connection.endpoints, connection);
    }

    void markHalfOpen(Connection connection) {
        halfOpen.add(connection);
    }

    void markOpen(Connection connection) {
        halfOpen.remove(connection);
        open.add(connection);
    }

    void markTimeWait(Connection connection) {
        timeWait.add(connection);
        if (timeWait.size() > MOST_IN_TIME_WAIT) {
            timeWait.iterator().next().enter(State.CLOSED);
        }
    }

    /** Frees a connection's endpoints. */
    void remove(Connection connection) {
        byEndpoints.remove(connection.endpoints, connection);
        halfOpen.remove(connection);
        timeWait.remove(connection);
    }

    /** Frees a connection's place among the open ones. */
    void release(Connection connection) {
        open.remove(connection);
    }

    /** Ends them all, even if a handler throws. */
    void stopAll() {
        RuntimeException first = null;
        for (Connection connection : all()) {
            try {
                connection.stop();
            } catch (RuntimeException fault) {
                first = first == null ? fault : first;
            }
        }
        if (first != null) {
            throw first;
        }
    }
}
