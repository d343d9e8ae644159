package io.pixstack.sim.media;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.OptionType;
import io.pixstack.sim.motion.Position;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Ports that have positions, and reach each other by distance. */
public final class Field {
    /** The type of a range, or of any other distance on a field. */
    public static final OptionType<Double> DISTANCE =
            OptionType.LENGTH.where("a length above zero, such as 250m", metres -> metres > 0);

    /** Takes each port that one transmission reaches. */
    @FunctionalInterface
    public interface Visitor {
        /**
         * Takes one port, which may be of another medium.
         *
         * @param readable whether the signal is strong enough there to be read, if nothing interferes
         */
        void near(Port port, double pathLoss, boolean readable);
    }

    private final Propagation propagation;

    private final Map<List<String>, Integer> places = new HashMap<>();
    private final Mover[] movers;
    private final @Nullable Port[] ports;
    private Proximity proximity;
    private final Set<List<Port>> cuts = new HashSet<>();

    Field(List<Placement> placements, Propagation propagation) {
        this.propagation = propagation;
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
        proximity = new Proximity(movers, range());
    }

    /** Returns the metres beyond which no frame can be read. */
    public double range() {
        return propagation.range();
    }

    boolean hasPlaceFor(String node, String interfaceName) {
        return places.containsKey(List.of(node, interfaceName));
    }

    void add(Port port) {

        port.place = requireNonNull(places.get(List.of(port.node(), port.interfaceName())));
        ports[port.place] = port;
    }

    Position positionOf(Port port) {
        Mover mover = movers[port.place];
        mover.moveTo(port.nanoTime());
        return new Position(mover.x, mover.y);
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

    /** Visits the other ports that are within some metres of a sender, and not cut off from it. */
    public void visitAround(Port centre, double metres, Visitor visitor) {
        if (!proximity.covers(metres)) {
            proximity = new Proximity(movers, metres);
        }
        long now = centre.nanoTime();
        double squaredRange = range() * range();
        double mostPathLoss = propagation.mostPathLoss();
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
                double pathLoss = propagation.pathLoss(centre, port, squared);
                visitor.near(port, pathLoss, squared <= squaredRange && pathLoss <= mostPathLoss);
            }
        }
    }
}
