package io.pixstack.linkstate;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.RoutingKey;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The options, checked against the stack, and completed with what suits each link. */
final class Settings {
    /**
     * The values for one interface.
     *
     * @param mtu what fits one frame: the size of this router's packets, and the MTU that it advertises
     * @param largestMtu the longest packet that the link delivers, by fragmenting it, and so the most that a neighbour
     *     may advertise
     */
    record Link(
            OSPFNetwork network,
            int helloSeconds,
            int deadSeconds,
            Duration retransmit,
            boolean retransmitIsGiven,
            int cost,
            int priority,
            int mtu,
            int largestMtu,
            boolean passive,
            List<RoutingKey> keys) {}

    private static final long REFERENCE_BIT_RATE = 100_000_000;
    private static final int ARP_ETHERNET = 1;
    private static final int LONGEST_PASSWORD = 8;

    final Options options;
    final int routerId;
    final int area;

    /** The interfaces on which the operator has started OSPF from the console. */
    final Set<String> added = new HashSet<>();

    Settings(Options options, NetworkStack stack) {
        this.options = options;
        this.area = options.get(OSPFProtocol.AREA).bits();
        this.routerId = options.find(OSPFProtocol.ROUTER_ID)
                .or(() -> stack.interfaces().stream()
                        .flatMap(each -> each.address().stream())
                        .map(InterfaceAddress::address)
                        .findFirst())
                .orElseThrow(() -> options.error(
                        OSPFProtocol.ROUTER_ID, "ospf needs an id; give 'router-id', or give an interface an address"))
                .bits();
        checkNames(
                OSPFProtocol.INTERFACES, options.find(OSPFProtocol.INTERFACES).orElse(List.of()), stack);
        checkNames(OSPFProtocol.PASSIVE, options.get(OSPFProtocol.PASSIVE), stack);
        checkNames(
                OSPFProtocol.PER_INTERFACE,
                options.get(OSPFProtocol.PER_INTERFACE).keySet(),
                stack);
        for (RoutingKey key : options.get(OSPFProtocol.AUTHENTICATION)) {
            checkNames(OSPFProtocol.AUTHENTICATION, key.interfaces(), stack);
            if (key.algorithm() == RoutingKey.Algorithm.PASSWORD && key.secret().bytes().length > LONGEST_PASSWORD) {
                throw options.error(
                        OSPFProtocol.AUTHENTICATION,
                        "an OSPF password has at most 8 bytes; shorten it, or use hmac-sha256");
            }
        }
        deadSeconds(Options.NONE);
        options.get(OSPFProtocol.PER_INTERFACE).values().forEach(this::deadSeconds);
    }

    static IPv4Address area(String text) {
        return text.contains(".")
                ? IPv4Address.parse(text)
                : new IPv4Address(OptionType.integer(0, Integer.MAX_VALUE).parse(text));
    }

    boolean runsOn(StackInterface via) {
        return via.address().isPresent()
                && (isPassive(via)
                        || added.contains(via.name())
                        || options.find(OSPFProtocol.INTERFACES)
                                .map(names -> names.contains(via.name()))
                                .orElse(true));
    }

    Link of(StackInterface via) {
        Options own = options.get(OSPFProtocol.PER_INTERFACE).getOrDefault(via.name(), Options.NONE);
        LinkTiming timing = LinkTiming.of(via.link());
        int mtu = Math.min(0xffff, Controls.frameMtu(via.link()).orElse(1500));
        Duration hello = find(own, OSPFProtocol.HELLO).orElseThrow();
        Duration retransmit = Durations.max(
                Durations.min(Durations.max(hello, Duration.ofSeconds(2)), Duration.ofSeconds(5)),
                timing.transit(mtu).multipliedBy(6));
        return new Link(
                find(own, OSPFProtocol.NETWORK).orElseGet(() -> usualNetwork(via.link(), timing)),
                (int) hello.toSeconds(),
                deadSeconds(own),
                find(own, OSPFProtocol.RETRANSMIT).orElse(retransmit),
                find(own, OSPFProtocol.RETRANSMIT).isPresent(),
                find(own, OSPFProtocol.COST)
                        .orElse((int) Math.max(10, Math.min(0xffff, REFERENCE_BIT_RATE / timing.bitRate()))),
                find(own, OSPFProtocol.PRIORITY).orElseThrow(),
                mtu,
                Math.max(mtu, via.link().xControl(Controls.MTU).orElse(mtu))
                        + via.link().xControl(Controls.MTU_TOLERANCE).orElse(0),
                isPassive(via),
                options.get(OSPFProtocol.AUTHENTICATION).stream()
                        .filter(key -> key.appliesTo(via))
                        .toList());
    }

    private boolean isPassive(StackInterface via) {
        return options.get(OSPFProtocol.PASSIVE).contains(via.name()) && !added.contains(via.name());
    }

    private static <A extends Address> OSPFNetwork usualNetwork(Protocol<A> link, LinkTiming timing) {
        Optional<Integer> hardware = link.xControl(Controls.ARP_HARDWARE_TYPE);
        if (hardware.equals(Optional.of(ARP_ETHERNET)) && timing.keying().isZero()) {
            return OSPFNetwork.BROADCAST;
        }
        boolean several = link.xControl(link.addressType().ipv4Neighbors())
                .map(peers -> peers.size() > 1)
                .orElse(hardware.isPresent());
        return several ? OSPFNetwork.POINT_TO_MULTIPOINT : OSPFNetwork.POINT_TO_POINT;
    }

    private int deadSeconds(Options own) {
        Duration hello = find(own, OSPFProtocol.HELLO).orElseThrow();
        Duration dead = find(own, OSPFProtocol.DEAD).orElse(hello.multipliedBy(4));
        if (dead.compareTo(hello) <= 0) {
            throw (own.has(OSPFProtocol.DEAD) ? own : options)
                    .error(
                            OSPFProtocol.DEAD,
                            "neighbours would die between hellos; make 'dead' longer than " + Text.duration(hello));
        }
        return (int) dead.toSeconds();
    }

    private <T> Optional<T> find(Options own, Option<T> option) {
        return (own.has(option) ? own : options).find(option);
    }

    private void checkNames(Option<?> option, Collection<String> names, NetworkStack stack) {
        List<String> usable = stack.interfaces().stream()
                .filter(each -> each.address().isPresent())
                .map(StackInterface::name)
                .toList();
        for (String name : names) {
            if (!usable.contains(name)) {
                throw options.error(
                        option,
                        "no interface with an address is named " + Text.quote(name) + "; "
                                + Text.suggest(name, usable));
            }
        }
    }
}
