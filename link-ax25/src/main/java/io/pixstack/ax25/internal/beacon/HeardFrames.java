package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What ordinary frames show of the stations that send them, which need have no beacon. */
final class HeardFrames {
    /** How long a station is listed after its last frame. */
    static final long LIFETIME = Duration.ofHours(1).toNanos();

    /** The last that was heard of one station. */
    static final class Heard {
        long at;

        /** When its own transmitter was last heard. */
        @Nullable
        Long directAt;

        /** Who last passed on a frame of its, and how many hops that frame had come at least. */
        Callsign via;

        int hops;

        @Nullable
        IPv4Address address;

        Heard(Callsign via) {
            this.via = via;
        }

        boolean isDirect(long now) {
            return directAt != null && now - directAt < LIFETIME;
        }
    }

    final Map<Callsign, Heard> stations = new RecentMap<>(() -> StationTable.CAPACITY);

    /** Returns whether the station is new, or was silent for long. */
    boolean heard(Callsign station, Callsign via, int hops, long now) {
        Heard heard = stations.get(station);
        boolean isNews = heard == null || now - heard.at >= LIFETIME;
        if (heard == null) {
            heard = new Heard(via);
            stations.put(station, heard);
        }
        heard.at = now;
        if (hops == 1) {
            heard.directAt = now;
        } else {
            heard.via = via;
            heard.hops = hops;
        }
        return isNews;
    }
}
