package io.pixstack.api.station;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import java.time.Duration;
import java.util.Optional;

/** What is known of another station at one moment. All of it is hearsay: any station can claim anything. */
public interface Station {
    /** What a station can tell the others that it does. */
    enum Service {
        /** It takes messages. */
        MESSAGES,
        /** It holds messages for stations that are off. */
        MAILBOX
    }

    /** Returns its address on the link, such as a callsign. */
    Address linkAddress();

    /** Returns its node's name. */
    Optional<String> name();

    Optional<IPv4Address> address();

    /** Returns how far away it is, which is 1 for a neighbour. */
    int hops();

    /** Returns how long ago this station, or one that told of it, heard it. */
    Duration lastHeard();

    boolean offers(Service service);
}
