package io.pixstack.tncserver;

import static io.pixstack.tncserver.Refusal.Reason.MALFORMED;
import static io.pixstack.tncserver.Refusal.Reason.NOT_OWNER;
import static io.pixstack.tncserver.Refusal.Reason.TOO_MANY;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.connected.AX25Link;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Which client takes the calls for each callsign. That holds on every port, as some clients register only on port 0. */
final class Registrations {
    static final int MOST_FOR_A_CLIENT = 16;

    /** A client, as it takes calls. */
    interface Owner {
        /** Takes a call for a callsign, which the client wrote in this spelling. */
        StreamHandler accept(int port, String spelling, AX25Link link);
    }

    private record Registration(Owner owner, List<StreamListener> listeners) {}

    private final List<RadioPort> ports;
    private final Map<Callsign, Registration> byCallsign = new LinkedHashMap<>();

    Registrations(List<RadioPort> ports) {
        this.ports = ports;
    }

    void register(Owner owner, String spelling) throws Refusal {
        Callsign callsign = AGWCalls.parse(spelling);
        requireNotAnothers(owner, callsign);
        if (byCallsign.containsKey(callsign)) {
            return;
        }
        if (!callsign.isUnicast()) {
            throw new Refusal(MALFORMED, callsign + " is no station's callsign");
        }
        if (of(owner).size() == MOST_FOR_A_CLIENT) {
            throw new Refusal(TOO_MANY, "it has " + MOST_FOR_A_CLIENT + " callsigns already");
        }
        List<StreamListener> listeners = new ArrayList<>();
        try {
            for (int i = 0; i < ports.size(); i++) {
                int port = i;
                ports.get(port)
                        .connectedMode()
                        .ifPresent(mode ->
                                listeners.add(mode.serve(callsign, link -> owner.accept(port, spelling, link))));
            }
        } catch (BadInputException e) {
            listeners.forEach(StreamListener::close);
            throw new Refusal(NOT_OWNER, String.valueOf(e.getMessage()));
        }
        byCallsign.put(callsign, new Registration(owner, listeners));
    }

    /** Takes no more calls for a callsign. Its links go on. */
    void unregister(Owner owner, Callsign callsign) throws Refusal {
        requireNotAnothers(owner, callsign);
        remove(callsign);
    }

    void unregisterAll(Owner owner) {
        of(owner).forEach(this::remove);
    }

    void requireNotAnothers(Owner owner, Callsign callsign) throws Refusal {
        Registration registration = byCallsign.get(callsign);
        if (registration != null && !registration.owner().equals(owner)) {
            throw new Refusal(NOT_OWNER, "another client has registered " + callsign);
        }
    }

    List<Callsign> of(Owner owner) {
        return byCallsign.entrySet().stream()
                .filter(each -> each.getValue().owner().equals(owner))
                .map(Map.Entry::getKey)
                .toList();
    }

    private void remove(Callsign callsign) {
        Registration registration = byCallsign.remove(callsign);
        if (registration != null) {
            registration.listeners().forEach(StreamListener::close);
        }
    }
}
