package io.pixstack.dsr;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.DSROption.SourceRoute;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A packet inside a {@link DSRModule}. A buffer can tell what it is, and cannot change it. */
public final class DSRPacket<A extends Address> {
    static final int NO_NEXT_HEADER = 59;
    static final int NO_ACK_REQUEST = -1;

    private final A source;
    A destination;
    int hopLimit;
    final int number;
    final int attributes;
    int nextHeader = NO_NEXT_HEADER;
    Message payload;
    private boolean ownsPayload;

    /** All but the two options that change at each hop, which are written after them. */
    final List<DSROption<A>> options = new ArrayList<>(2);

    int ackRequest = NO_ACK_REQUEST;

    @Nullable
    SourceRoute<A> route;

    /** When this node first queued it. */
    long queuedAt;

    /** When it last entered the retransmission buffer. */
    long bufferedAt;

    DSRPacket(CarrierHeader<A> header, Message borrowedPayload) {
        source = header.source();
        destination = header.destination();
        hopLimit = header.hopLimit();
        number = header.packetNumber();
        attributes = header.attributes();
        payload = borrowedPayload;
    }

    public A source() {
        return source;
    }

    public A destination() {
        return destination;
    }

    /** Returns the node that is to take it next: the destination, if it has no source route. */
    public A nextHop() {
        return route == null || route.segmentsLeft() == 0
                ? destination
                : route.hops().get(route.hops().size() - route.segmentsLeft());
    }

    public int payloadLength() {
        return payload.length();
    }

    public Priority priority() {
        Priority priority = payload.priority();
        for (DSROption<A> option : options) {
            if (option instanceof DSROption.Ack) {
                priority = Priority.LINK;
            } else if (!(option instanceof DSROption.Unknown)) {
                return Priority.ROUTING;
            }
        }
        return priority;
    }

    static <A extends Address> Map<A, List<DSRPacket<A>>> group(
            List<DSRPacket<A>> packets, Function<DSRPacket<A>, A> key) {
        return packets.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    static <A extends Address> List<DSRPacket<A>> largestGroup(
            List<DSRPacket<A>> packets, Function<DSRPacket<A>, A> key) {
        return Collections.max(group(packets, key).values(), Comparator.comparingInt(List::size));
    }

    CarrierHeader<A> header() {
        return new CarrierHeader<>(source, destination, hopLimit, number, attributes);
    }

    boolean hasPayload() {
        return nextHeader != NO_NEXT_HEADER;
    }

    /** Makes the packet safe to keep after the call that lent its payload. */
    DSRPacket<A> keep(long now) {
        if (!ownsPayload) {
            payload = payload.copy();
            ownsPayload = true;
            queuedAt = now;
        }
        return this;
    }

    /** Gives the packet a source route, from a path that includes both ends. */
    void follow(List<A> path) {
        List<A> between = List.copyOf(path.subList(1, path.size() - 1));
        route = new SourceRoute<>(false, false, 0, between.size(), between);
    }

    /** Returns the whole source route, from the node that chose it to the destination. */
    List<A> path() {
        if (route == null) {
            return List.of(source, destination);
        }
        return route.salvage() == 0
                ? Paths.join(source, route.hops(), destination)
                : Paths.append(route.hops(), destination);
    }

    /** Returns the node that sends it to {@link #nextHop()}. */
    A previousHop() {
        DSROption.RouteRequest<A> request = request();
        if (request != null && !request.hops().isEmpty()) {
            return Paths.last(request.hops());
        }
        return route == null || route.segmentsLeft() == route.hops().size()
                ? source
                : route.hops().get(route.hops().size() - route.segmentsLeft() - 1);
    }

    /** Returns how many hops it has to go, counting the one to {@link #nextHop()}. */
    int hopsLeft() {
        return route == null ? 1 : route.segmentsLeft() + 1;
    }

    DSROption.@Nullable RouteRequest<A> request() {
        for (DSROption<A> option : options) {
            if (option instanceof DSROption.RouteRequest<A> request) {
                return request;
            }
        }
        return null;
    }

    boolean has(Class<?> optionClass) {
        return options.stream().anyMatch(optionClass::isInstance);
    }
}
