package io.pixstack.sim.internal.media;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.util.Text;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Every port in a simulation, and the links between them. */
public final class Media {
    private final VirtualTime time;
    private final SplittableRandom seeds;
    private final MediumObserver observer;
    private final Map<String, Map<String, Port>> ports = new HashMap<>();
    private @Nullable Field field;

    public Media(VirtualTime time, long seed, MediumObserver observer) {
        this.time = time;
        this.seeds = new SplittableRandom(seed);
        this.observer = observer;
    }

    /**
     * Puts interfaces on a field, before their devices are opened. There an Ethernet is an 802.11 adapter, and a radio
     * stays a radio. Each reaches those of its kind that are within {@code range} metres.
     */
    public void setField(List<Placement> placements, double range, WiFiSettings wifi) {
        if (!ports.isEmpty()) {
            throw new IllegalStateException("set the field before any device is opened");
        }
        field = new Field(placements, range, wifi);
    }

    /** Returns the devices for one node's environment. A port is made when its device is first opened. */
    public SimulatedEnvironment.Devices devicesOf(String node) {
        return (context, spec, listener) -> spec instanceof DeviceSpec.Host
                ? new AbsentHost()
                : ports.computeIfAbsent(node, name -> new LinkedHashMap<>())
                        .computeIfAbsent(context.scope().interfaceName(), name -> newPort(node, name, spec))
                        .open(listener);
    }

    /** Returns a node's ports, in the order in which they were made. */
    public List<Port> portsOf(String node) {
        return List.copyOf(ports.getOrDefault(node, Map.of()).values());
    }

    public Optional<Port> findPort(String node, String interfaceName) {
        return Optional.ofNullable(ports.getOrDefault(node, Map.of()).get(interfaceName));
    }

    /**
     * Lets each endpoint reach every other; or, on a one-way link, lets the first reach the rest.
     *
     * @throws BadInputException if the endpoints do not suit each other or the quality
     */
    public void link(List<Port> endpoints, LinkQuality quality) {
        if (endpoints.size() < 2 || Set.copyOf(endpoints).size() < endpoints.size()) {
            throw new BadInputException("a link needs two or more endpoints, all different, as in [a:radio, b:radio]");
        }
        List<Port> senders = quality.oneWay() ? endpoints.subList(0, 1) : endpoints;
        senders.forEach(sender -> endpoints.forEach(receiver -> checkJoin(sender, receiver, quality)));
        for (Port sender : senders) {
            for (Port receiver : endpoints) {
                if (receiver != sender) {
                    sender.addReach(new Reach(receiver, quality, seeds.split()));
                    sender.joined(receiver);
                    receiver.joined(sender);
                }
            }
        }
    }

    /** Cuts or restores whatever joins two ports, both ways. Neither end is told. */
    public void setCut(Port one, Port other, boolean cut) {
        if (field != null) {
            field.setCut(one, other, cut);
        }
        one.reaches.stream().filter(reach -> reach.receiver == other).forEach(reach -> reach.cut = cut);
        other.reaches.stream().filter(reach -> reach.receiver == one).forEach(reach -> reach.cut = cut);
    }

    private static void checkJoin(Port sender, Port receiver, LinkQuality quality) {
        if (sender.field != null || receiver.field != null) {
            throw new BadInputException((sender.field != null ? sender : receiver)
                    + " is on the field, where distance decides whom it reaches; remove it from this link");
        }
        if (!sender.medium().equals(receiver.medium())) {
            throw new BadInputException(sender + " is " + kindOf(sender) + " and " + receiver + " is "
                    + kindOf(receiver) + "; link only interfaces of one kind");
        }
        if (sender instanceof RadioPort && quality.rate() != LinkQuality.UNLIMITED) {
            throw new BadInputException(
                    "a link between radios has the rate of their modems; remove 'rate', and set air-rate in the nodes");
        }
        if (sender.reaches(receiver)) {
            throw new BadInputException(sender + " is already linked to " + receiver
                    + "; remove one of the links, or make them one-way in opposite directions");
        }
    }

    private static String kindOf(Port port) {
        return port instanceof EthernetPort ? "an Ethernet" : "a " + port.medium();
    }

    private Port newPort(String node, String interfaceName, DeviceSpec spec) {
        if (field == null || !field.hasPlaceFor(node, interfaceName)) {
            return newLinkedPort(node, interfaceName, spec);
        }
        Port port = spec instanceof DeviceSpec.Ethernet adapter
                ? new WiFiPort(node, interfaceName, adapter, field, time, observer, seeds.split())
                : newLinkedPort(node, interfaceName, spec);
        if (port instanceof WirePort) {
            throw new BadInputException(port + " is " + kindOf(port)
                    + ", which cannot be on a field; use an ethernet or a kiss layer there, or join it by a link");
        }
        field.add(port);
        return port;
    }

    private Port newLinkedPort(String node, String interfaceName, DeviceSpec spec) {
        if (spec instanceof DeviceSpec.TNC tnc) {
            return new RadioPort(node, interfaceName, tnc, time, observer, seeds.split());
        }
        if (spec instanceof DeviceSpec.Datagram socket) {
            return new DatagramPort(node, interfaceName, socket, time, observer);
        }
        if (spec instanceof DeviceSpec.Ethernet) {
            return new EthernetPort(node, interfaceName, spec, time, observer);
        }
        if (spec instanceof DeviceSpec.Wire) {
            return new WirePort(node, interfaceName, spec, time, observer);
        }
        throw new BadInputException("a simulation has nothing to stand in for " + Text.quote(spec.name())
                + "; leave this interface out of the lab");
    }
}
