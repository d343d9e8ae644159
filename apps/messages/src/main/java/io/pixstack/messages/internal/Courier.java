package io.pixstack.messages.internal;

import io.pixstack.api.Context;
import io.pixstack.messages.internal.wire.Party;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Gets parcels to their stations. Each station has one schedule of retries, however many parcels wait for it. */
final class Courier {
    private final Context context;
    private final Links links;
    private final Contacts contacts;
    private final RetryBudget budget;
    private final Map<Parcel, Destination> byParcel = new HashMap<>();
    private final List<Destination> destinations = new ArrayList<>();
    private boolean closed;

    Courier(Context context, Links links, Contacts contacts) {
        this.context = context;
        this.links = links;
        this.contacts = contacts;
        budget = new RetryBudget(context);
    }

    /** Starts trying a parcel, unless it is being tried. */
    void add(Party to, Parcel parcel) {
        if (closed || has(parcel)) {
            return;
        }
        // An address can change hands, so a callsign's parcels never share a schedule with those for its address.
        Destination destination = find(to).filter(
                        each -> Objects.equals(each.party().callsign(), to.callsign()))
                .findFirst()
                .orElseGet(() -> {
                    Destination added = new Destination(context, links, contacts, budget, to);
                    destinations.add(added);
                    return added;
                });
        byParcel.put(parcel, destination);
        destination.add(parcel);
    }

    boolean has(Parcel parcel) {
        return byParcel.containsKey(parcel);
    }

    /** Returns whether a station has left its last try unanswered. */
    boolean isSilent(Party station) {
        return find(station).anyMatch(Destination::isSilent);
    }

    void remove(Parcel parcel) {
        Destination destination = byParcel.remove(parcel);
        if (destination != null && destination.remove(parcel)) {
            destinations.remove(destination);
        }
    }

    /** Removes a parcel that its station has taken. */
    void accepted(Parcel parcel) {
        Destination destination = byParcel.get(parcel);
        if (destination != null) {
            destination.accepted(parcel);
            remove(parcel);
        }
    }

    /** Rests the lane of a parcel that its station has refused. */
    void refused(Parcel parcel) {
        Destination destination = byParcel.get(parcel);
        if (destination != null) {
            destination.refused(parcel);
        }
    }

    /** Tries a station again soon, on evidence that it is there. */
    void hasten(Party station) {
        find(station).toList().forEach(Destination::hasten);
    }

    void hastenAll() {
        List.copyOf(destinations).forEach(Destination::hasten);
    }

    void close() {
        closed = true;
        List.copyOf(byParcel.keySet()).forEach(this::remove);
    }

    private Stream<Destination> find(Party station) {
        return destinations.stream().filter(destination -> destination.party().is(station));
    }
}
