package io.pixstack.sim.internal.media;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.config.BadInputException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Ports that have positions, and reach each other by distance. */
final class Field {
    final double range;
    final WiFiSettings wifi;

    private final Map<List<String>, Integer> places = new HashMap<>();
    private final Mover[] movers;
    private final @Nullable Port[] ports;
    private final Proximity proximity;
    private final Set<List<Port>> cuts = new HashSet<>();

    Field(List<Placement> placements, double range, WiFiSettings wifi) {
        if (!(range > 0 && range <= wifi.senseRange())) {
            throw new BadInputException("the range must be more than zero, and the sense range at least as long");
        }
        this.range = range;
        this.wifi = wifi;
        movers = new Mover[placements.size()];
        ports = new Port[placements.size()];
        for (int place = 0; place < movers.length; place++) {
            Placement each = placements.get(place);
            movers[place] = new Mover(each.track());
            if (places.put(List.of(each.node(), each.interfaceName()), place) != null) {
                throw new BadInputException(
                        each.node() + ":" + each.interfaceName() + " is on the field twice; remove one");
            }
        }
        proximity = new Proximity(movers, wifi.senseRange());
    }

    boolean hasPlaceFor(String node, String interfaceName) {
        return places.containsKey(List.of(node, interfaceName));
    }

    void add(Port port) {
        port.field = this;
        port.place = requireNonNull(places.get(List.of(port.node(), port.interfaceName())));
        ports[port.place] = port;
    }

    void setCut(Port one, Port other, boolean cut) {
        for (List<Port> way : List.of(List.of(one, other), List.of(other, one))) {
            if (cut) {
                cuts.add(way);
            } else {
                cuts.remove(way);
            }
        }
    }

    /** Takes a port that is near another. */
    @FunctionalInterface
    interface Visitor {
        void near(Port port, double squaredMetres);
    }

    /** Visits the other ports that are within some metres of one, at most the sense range, and not cut off from it. */
    void visitAround(Port centre, double metres, long now, Visitor visitor) {
        int[] candidates = proximity.candidates(centre.place, now);
        Mover here = movers[centre.place];
        here.moveTo(now);
        for (int place : candidates) {
            Mover there = movers[place];
            there.moveTo(now);
            double squared = here.squaredDistanceTo(there.x, there.y);
            Port port = ports[place];
            if (squared <= metres * metres
                    && port != null
                    && (cuts.isEmpty() || !cuts.contains(List.of(centre, port)))) {
                visitor.near(port, squared);
            }
        }
    }
}
