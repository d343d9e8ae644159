package io.pixstack.arq.internal;

import io.pixstack.api.Priority;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * The packets that wait for one neighbour, by priority and then with equal bytes for each flow (self-clocked fair
 * queueing). The last in line is therefore the newest of the flow that has most.
 */
final class FairQueue {
    private static final Comparator<Parcel> ORDER = Comparator.<Parcel, Priority>comparing(
                    parcel -> parcel.message().priority())
            .thenComparingLong(parcel -> parcel.finishTag);

    private final List<Parcel> parcels = new ArrayList<>();
    private long virtualTime;
    private int bytes;

    void add(Parcel parcel) {
        long start = virtualTime;
        for (Parcel earlier : parcels) {
            if (earlier.flow == parcel.flow) {
                start = Math.max(start, earlier.finishTag);
            }
        }
        parcel.finishTag = start + parcel.size();
        putBack(parcel);
    }

    /** Returns a packet to the place that it had. */
    void putBack(Parcel parcel) {
        int at = parcels.size();
        while (at > 0 && ORDER.compare(parcels.get(at - 1), parcel) > 0) {
            at--;
        }
        parcels.add(at, parcel);
        bytes += parcel.size();
    }

    /** Removes packets that are about to be sent. */
    void take(List<Parcel> taken) {
        for (Parcel parcel : taken) {
            parcels.remove(parcel);
            bytes -= parcel.size();
            virtualTime = Math.max(virtualTime, parcel.finishTag);
        }
    }

    Parcel removeLast() {
        Parcel last = parcels.remove(parcels.size() - 1);
        bytes -= last.size();
        return last;
    }

    List<Parcel> remove(Predicate<Parcel> test) {
        List<Parcel> removed = new ArrayList<>();
        parcels.removeIf(parcel -> test.test(parcel) && removed.add(parcel));
        removed.forEach(parcel -> bytes -= parcel.size());
        return removed;
    }

    List<Parcel> inOrder() {
        return Collections.unmodifiableList(parcels);
    }

    boolean isEmpty() {
        return parcels.isEmpty();
    }

    int bytes() {
        return bytes;
    }
}
