package io.pixstack.node.lab.internal;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.internal.media.Media;
import io.pixstack.sim.internal.media.Placement;
import io.pixstack.sim.internal.media.Port;
import io.pixstack.sim.internal.motion.Track;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Joins the ports that a lab's links name, and finds them again to cut them. */
final class Wiring {
    private static final double FULL_FRAME_BITS = 1500 * 8;

    /** Two ports that a link joins. */
    private record Pair(Port one, Port other) {}

    private final Stations stations;
    private final Media media;
    private final LabWatcher watcher;

    Wiring(Stations stations, Media media, LabWatcher watcher) {
        this.watcher = watcher;
        this.stations = stations;
        this.media = media;
    }

    /** Returns the start of a message about a place. */
    static String at(Location location) {
        return location.equals(Location.NOWHERE) ? "" : Text.escape(location.toString()) + ": ";
    }

    /** Returns what a step gives, and adds a place to its refusal. */
    static <T> T at(Location location, Supplier<T> step) {
        try {
            return step.get();
        } catch (BadInputException e) {
            throw e.at(location);
        }
    }

    /** Tells the media who is on the lab's field. It must come before the nodes are built. */
    static void place(LabSpec spec, Media media) {
        LabSpec.Field field = spec.field();
        if (field == null) {
            return;
        }
        Map<String, NodeSpec> nodes = new LinkedHashMap<>();
        spec.nodes().forEach(node -> nodes.put(node.name(), node));
        try {
            List<Track> tracks = field.movement().tracks(spec.seed(), spec.duration());
            List<Placement> placements = new ArrayList<>();
            for (String endpoint : field.endpoints()) {
                placements.add(placement(endpoint, nodes, tracks.get(placements.size())));
            }
            media.setField(placements, field.range(), field.wifi());
        } catch (BadInputException e) {
            throw e.at(field.location());
        }
    }

    private static Placement placement(String endpoint, Map<String, NodeSpec> nodes, Track track) {
        String[] parts = endpoint.split(":", 2);
        NodeSpec node = nodes.get(parts[0].strip());
        if (node == null) {
            throw new BadInputException(
                    "unknown node " + Text.quote(parts[0]) + "; " + Text.suggest(parts[0], nodes.keySet()));
        }
        if (parts.length == 2) {
            return new Placement(node.name(), interfaceOf(node, parts[1].strip()), track);
        }
        if (node.interfaces().size() != 1) {
            throw new BadInputException(Text.quote(endpoint) + " has "
                    + node.interfaces().size() + " interfaces; name the one that is on the field, as node:interface");
        }
        return new Placement(node.name(), node.interfaces().get(0).name(), track);
    }

    private static String interfaceOf(NodeSpec node, String wanted) {
        List<String> names =
                node.interfaces().stream().map(NodeSpec.Interface::name).toList();
        if (!names.contains(wanted)) {
            throw new BadInputException(
                    node.name() + " has no interface " + Text.quote(wanted) + "; " + Text.suggest(wanted, names));
        }
        return wanted;
    }

    void join(List<LabSpec.Link> links, LabSpec.@Nullable Field field, Consumer<String> warnings) {
        Set<String> linked = new HashSet<>();
        if (field != null) {
            field.endpoints()
                    .forEach(endpoint -> linked.add(
                            at(field.location(), () -> onlyPort(endpoint)).node()));
        }
        for (LabSpec.Link link : links) {
            List<Port> ports = at(link.location(), () -> join(link));
            ports.forEach(port -> linked.add(port.node()));
            List<Port> byRate = ports.stream()
                    .sorted(Comparator.comparingInt(Wiring::airRate))
                    .toList();
            Port slowest = byRate.get(0);
            Port fastest = byRate.get(byRate.size() - 1);
            if (airRate(slowest) != airRate(fastest)) {
                warnings.accept(at(link.location()) + slowest + " runs at " + airRate(slowest) + " bit/s and " + fastest
                        + " at " + airRate(fastest) + ", so neither decodes the other; give them the same air-rate");
            }
        }
        for (LabSpec.Link link : links) {
            List<Port> ports = link.endpoints().stream().map(this::onlyPort).toList();
            ports.forEach(port -> port.mismatches(ports).forEach(text -> warnings.accept(at(link.location()) + text)));
            ports.stream()
                    .flatMap(port -> rateMismatch(port, link.quality().rate()).stream())
                    .findFirst()
                    .ifPresent(text -> warnings.accept(at(link.location()) + text));
        }
        List<Station> all = stations.all();
        for (Station station : all) {
            if (all.size() > 1 && !linked.contains(station.name())) {
                warnings.accept(at(station.spec().location()) + station.name()
                        + " is in no link, so it reaches nobody; link it to another node");
            }
        }
    }

    /** Returns the task that cuts or restores the links among some endpoints, or refuses if there are none. */
    Runnable switching(List<String> endpoints, boolean cut) {
        List<List<Port>> ends = endpoints.stream().map(this::ports).toList();
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < ends.size(); i++) {
            for (List<Port> others : ends.subList(i + 1, ends.size())) {
                ends.get(i).forEach(one -> others.stream()
                        .filter(other -> one.reaches(other) || other.reaches(one))
                        .forEach(other -> pairs.add(new Pair(one, other))));
            }
        }
        if (pairs.isEmpty()) {
            throw new BadInputException("no link joins " + Text.escape(String.join(" and ", endpoints)) + "; "
                    + neighbors(endpoints.get(0), ends.get(0)));
        }
        return () -> pairs.forEach(pair -> {
            media.setCut(pair.one(), pair.other(), cut);
            watcher.linkChanged(pair.one(), pair.other(), cut);
        });
    }

    private List<Port> join(LabSpec.Link link) {
        List<Port> ports = link.endpoints().stream().map(this::onlyPort).toList();
        media.link(ports, link.quality());
        return ports;
    }

    private String neighbors(String endpoint, List<Port> ports) {
        String names = stations.all().stream()
                .flatMap(station -> station.ports().stream())
                .filter(other -> ports.stream().anyMatch(port -> port.reaches(other) || other.reaches(port)))
                .map(Port::toString)
                .collect(Collectors.joining(", "));
        return Text.escape(endpoint) + (names.isEmpty() ? " is in no link" : " is linked to " + names);
    }

    private Port onlyPort(String endpoint) {
        List<Port> ports = ports(endpoint);
        if (ports.size() > 1) {
            throw new BadInputException(Text.quote(endpoint) + " has several interfaces; write one of "
                    + ports.stream().map(Port::toString).collect(Collectors.joining(", ")));
        }
        return ports.get(0);
    }

    private List<Port> ports(String endpoint) {
        String[] parts = endpoint.split(":", 2);
        Station station = stations.get(parts[0].strip());
        Optional<Port> named = parts.length == 1 ? Optional.empty() : media.findPort(station.name(), parts[1].strip());
        if (named.isPresent()) {
            return List.of(named.get());
        }
        String wanted = parts.length == 1 ? null : interfaceOf(station.spec(), parts[1].strip());
        List<Port> ports = station.ports().stream()
                .filter(port -> wanted == null || port.interfaceName().equals(wanted))
                .toList();
        if (ports.isEmpty()) {
            throw new BadInputException(
                    Text.quote(endpoint) + " opens no device, so it cannot be linked; name an interface that does");
        }
        return ports;
    }

    /** A layer is not told the rate of its link, because no real device would tell it. */
    private Optional<String> rateMismatch(Port port, long rate) {
        Optional<StackInterface> owner = rate == LinkQuality.UNLIMITED
                ? Optional.empty()
                : stations.get(port.node()).node().stack().findInterface(port.interfaceName());
        if (owner.isEmpty()) {
            return Optional.empty();
        }
        long assumed = LinkTiming.of(owner.get().layers().get(0)).bitRate();
        double lateBy = FULL_FRAME_BITS / rate - FULL_FRAME_BITS / assumed;
        // A timeout that is too short loses packets, and one that is too long only costs time.
        boolean matters = (assumed >= 1.5 * rate && lateBy > 0.01) || (rate >= 1.5 * assumed && lateBy < -0.1);
        if (!matters) {
            return Optional.empty();
        }
        return Optional.of(
                "this link runs at " + rate + " bit/s, but " + port + " sets its timeouts for " + assumed + "; "
                        + (port.spec() instanceof DeviceSpec.Wire
                                ? "have its bottom layer answer Controls.TIMING with that rate"
                                : "write 'path-rate: " + rate + "' in the bottom layer at each end"));
    }

    private static int airRate(Port port) {
        return port.spec() instanceof DeviceSpec.TNC tnc ? tnc.airRate() : 0;
    }
}
