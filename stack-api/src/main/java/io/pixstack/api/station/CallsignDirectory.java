package io.pixstack.api.station;

import io.pixstack.api.Control;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.IPv4Address;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The IPv4 addresses of the stations on a node's radio links. It belongs to the stack's thread. */
public interface CallsignDirectory {
    /** The query by which a node-wide component offers one. */
    Control<CallsignDirectory> QUERY = Control.named("callsign-directory");

    /** Returns a stack's directory, if it has IP. */
    static Optional<CallsignDirectory> of(NetworkStack stack) {
        return stack.components().stream()
                .flatMap(each -> each.xControl(QUERY).stream())
                .findFirst();
    }

    /** Returns a word as a station's callsign in its usual form, if it spells one and a link with callsigns carries IP. */
    Optional<String> callsign(String word);

    /** Returns the stations whose addresses are known beyond doubt, this one included, by callsign. */
    NavigableMap<String, IPv4Address> known();

    /**
     * Finds a station's address, at once if it is known, and otherwise by asking the station. On a slow mesh that can take
     * minutes. The future completes on the stack's thread, and is empty if no answer comes.
     */
    CompletableFuture<Optional<IPv4Address>> find(String callsign);
}
