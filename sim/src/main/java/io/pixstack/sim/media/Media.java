package io.pixstack.sim.media;

import io.pixstack.api.Context;
import io.pixstack.api.Scope;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceModel;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.util.Text;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Every port in a simulation, and the links between them. */
public final class Media {
    final VirtualTime time;
    final MediumObserver observer;
    private final SplittableRandom seeds;
    private final List<MediumProvider> providers;
    private final Map<String, Map<String, Port>> ports = new HashMap<>();
    private final Map<String, MediumProvider> makers = new HashMap<>();
    private Map<String, Options> options = Map.of();
    private @Nullable Field field;

    /** Makes a world of the media that are on the class path. */
    public Media(VirtualTime time, long seed, MediumObserver observer) {
        this(time, seed, observer, ServiceLoader.load(MediumProvider.class));
    }

    public Media(VirtualTime time, long seed, MediumObserver observer, Iterable<MediumProvider> providers) {
        this.time = time;
        this.seeds = new SplittableRandom(seed);
        this.observer = observer;
        this.providers = StreamSupport.stream(providers.spliterator(), false)
                .sorted(Comparator.comparing(MediumProvider::isFallback))
                .toList();
    }

    /**
     * Puts interfaces on a field, before their devices are opened. There an Ethernet is an 802.11 adapter, and a radio
     * stays a radio.
     */
    public void setField(List<Placement> placements, Propagation propagation) {
        if (!ports.isEmpty()) {
            throw new IllegalStateException("set the field before any device is opened");
        }
        field = new Field(placements, propagation);
    }

    /** Gives media their options, by name, before their devices are opened. */
    public void setOptions(Map<String, Options> byMedium) {
        options = Map.copyOf(byMedium);
    }

    /** Returns the devices for one node's environment. A port is made when its device is first opened. */
    public SimulatedEnvironment.Devices devicesOf(String node) {
        return new SimulatedEnvironment.Devices() {
            @Override
            public Device open(Context context, DeviceSpec spec, DeviceListener listener) {
                return open(context, (DeviceModel) spec, listener);
            }

            @Override
            public Device open(Context context, DeviceModel device, DeviceListener listener) {
                if (device instanceof DeviceSpec.Host) {
                    // A simulated node has no host.
                    return Device.inert();
                }
                Scope scope = context.scope();
                String owner = scope.interfaceName().isEmpty() ? scope.layer() : scope.interfaceName();
                return ports.computeIfAbsent(node, name -> new LinkedHashMap<>())
                        .computeIfAbsent(owner, name -> newPort(node, name, device))
                        .open(listener);
            }
        };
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
        senders.forEach(sender -> endpoints.forEach(receiver -> checkJoin(sender, receiver)));
        for (Port sender : senders) {
            for (Port receiver : endpoints) {
                if (receiver != sender) {
                    sender.addLink(new Reach(receiver, quality, seeds.split(), Double.POSITIVE_INFINITY));
                    sender.joined(receiver, quality);
                    receiver.joined(sender, quality);
                }
            }
        }
    }

    /** Cuts or restores whatever joins two ports, both ways. Neither end is told. */
    public void setCut(Port one, Port other, boolean cut) {
        if (field != null) {
            field.setCut(one, other, cut);
        }
        Stream.of(one.linkTo(other), other.linkTo(one)).filter(Objects::nonNull).forEach(link -> link.cut = cut);
    }

    RandomGenerator newRandom() {
        return seeds.split();
    }

    /** A perfect link draws nothing, so it needs no randomness of its own. */
    Reach perfectReach(Port receiver, double strength) {
        return new Reach(receiver, LinkQuality.PERFECT, seeds, strength);
    }

    private static void checkJoin(Port sender, Port receiver) {
        if (sender.field != null || receiver.field != null) {
            throw new BadInputException((sender.field != null ? sender : receiver)
                    + " is on the field, where distance decides whom it reaches; remove it from this link");
        }
        if (!sender.medium().equals(receiver.medium())) {
            throw new BadInputException(sender + " is " + kindOf(sender) + " and " + receiver + " is "
                    + kindOf(receiver) + "; link only interfaces of one kind");
        }
        if (sender.leadsTo(receiver)) {
            throw new BadInputException(sender + " is already linked to " + receiver
                    + "; remove one of the links, or make them one-way in opposite directions");
        }
    }

    private static String kindOf(Port port) {
        return ("aeiou".indexOf(port.medium().charAt(0)) >= 0 ? "an " : "a ") + port.medium();
    }

    private Port newPort(String node, String interfaceName, DeviceModel device) {
        Field place = field != null && field.hasPlaceFor(node, interfaceName) ? field : null;
        for (MediumProvider provider : providers) {
            Options given = options.getOrDefault(provider.name(), Options.NONE);
            Port port = provider.create(new PortSetup(this, node, interfaceName, device, place, given))
                    .orElse(null);
            if (port != null) {
                // Ports of one kind cast each other to their own class.
                MediumProvider first = makers.computeIfAbsent(port.medium(), kind -> provider);
                if (!first.equals(provider)) {
                    throw new BadInputException("the media " + first.name() + " and " + provider.name()
                            + " both call their ports " + Text.quote(port.medium()) + "; rename them in the plug-in");
                }
                if (place != null) {
                    place.add(port);
                }
                return port;
            }
        }
        throw new BadInputException("a simulation has nothing to stand in for " + Text.quote(device.name())
                + "; load the plug-in that has its medium, or leave this interface out of the lab");
    }
}
