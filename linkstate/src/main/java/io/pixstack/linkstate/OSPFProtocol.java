package io.pixstack.linkstate;

import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.RoutingKey;
import io.pixstack.api.plugin.Table;
import io.pixstack.ip.IPProtocol;
import io.pixstack.linkstate.internal.LSA;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** OSPFv2 on some of a stack's interfaces: {@code stack.add(new OSPFProtocol(stack, Options.NONE))}, after IP. */
public final class OSPFProtocol implements Component {
    private static final OptionType<Duration> SECONDS = OptionType.DURATION.where(
            "whole seconds, from 1s to 18h",
            time -> time.toNanosPart() == 0 && time.toSeconds() >= 1 && time.toSeconds() <= 18 * 3600);

    public static final Option<List<String>> INTERFACES = Option.optional(
            "interfaces",
            OptionType.listOf(OptionType.TEXT),
            "The interfaces on which it runs; by default, all that have an address.");
    public static final Option<List<String>> PASSIVE = Option.of(
            "passive",
            OptionType.listOf(OptionType.TEXT),
            List.of(),
            "Interfaces whose networks it advertises, and on which it has no neighbours.");
    public static final Option<IPv4Address> ROUTER_ID = Option.optional(
            "router-id",
            OptionType.IPV4_ADDRESS.where("an id such as 10.0.0.1, other than 0.0.0.0", id -> id.bits() != 0),
            "Its name among the routers; by default, the node's first address.");
    public static final Option<IPv4Address> AREA = Option.of(
            "area",
            OptionType.scalar("a number, or an id such as 0.0.0.1", Settings::area),
            IPv4Address.ANY,
            "The one area that it is in.");
    public static final Option<OSPFNetwork> NETWORK = Option.optional(
            "network",
            OptionType.oneOf(OSPFNetwork.class),
            "The kind of link (broadcast on Ethernet; point-to-multipoint on a radio, on 802.11, or with several or listed UDP peers; otherwise point-to-point).");
    public static final Option<Duration> HELLO =
            Option.of("hello", SECONDS, Duration.ofSeconds(10), "The time between hellos.");
    public static final Option<Duration> DEAD = Option.optional(
            "dead",
            SECONDS,
            "How long a silent neighbour lasts, and a new router waits before an election (4 hellos).");
    public static final Option<Duration> RETRANSMIT = Option.optional(
            "retransmit",
            OptionType.duration(Duration.ofMillis(100), Duration.ofHours(1)),
            "The wait for an answer (one hello, from 2s to 5s; longer on a slow link).");
    public static final Option<Integer> COST = Option.optional(
            "cost",
            OptionType.integer(1, 65_535),
            "The cost of sending on an interface (10; below 10 Mbit/s, 100 Mbit/s divided by the link's rate).");
    public static final Option<Integer> PRIORITY = Option.of(
            "priority", OptionType.integer(0, 255), 1, "The highest is elected designated router, and 0 never.");
    public static final Option<Map<String, Options>> PER_INTERFACE = Option.of(
            "per-interface",
            OptionType.mapOf(
                    OptionType.TEXT, OptionType.group(List.of(NETWORK, HELLO, DEAD, RETRANSMIT, COST, PRIORITY))),
            Map.of(),
            "Other values of network, hello, dead, retransmit, cost and priority, by interface.");
    public static final Option<List<RoutingKey>> AUTHENTICATION = Option.of(
            "authentication",
            OptionType.listOf(RoutingKey.TYPE),
            List.of(),
            "Keys. On each interface the first signs, and all are accepted.");
    public static final Option<List<String>> REDISTRIBUTE = Option.of(
            "redistribute",
            OptionType.listOf(
                    OptionType.TEXT.where("connected, static or rip", Set.of("connected", "static", "rip")::contains)),
            List.of(),
            "The kinds of route that it advertises as external.");
    public static final Option<List<IPv4Prefix>> ORIGINATE = Option.of(
            "originate",
            OptionType.listOf(OptionType.IPV4_PREFIX),
            List.of(),
            "Prefixes to advertise as external, always.");
    public static final Option<Integer> EXTERNAL_METRIC = Option.of(
            "external-metric",
            OptionType.integer(0, LSA.INFINITY - 1),
            20,
            "The type 2 metric of the external routes that it advertises.");
    public static final Option<Integer> MAX_LSAS =
            Option.of("max-lsas", OptionType.integer(10, 1_000_000), 50_000, "The most LSAs in its database.");

    public static final Table NEIGHBORS = new Table(
            "ospf-neighbors",
            "OSPF's neighbours",
            "router-id",
            "address",
            "interface",
            "state",
            "role",
            "priority",
            "expires");
    public static final Table LINKS = new Table(
            "ospf-interfaces",
            "The interfaces on which OSPF runs",
            "interface",
            "network",
            "state",
            "cost",
            "hello",
            "dead",
            "designated",
            "backup");
    public static final Table DATABASE = new Table(
            "ospf-database",
            "OSPF's link-state advertisements",
            "type",
            "id",
            "router",
            "sequence",
            "checksum",
            "age",
            "says");
    public static final Table MAP =
            new Table("ospf-map", "The area's links, as OSPF knows them", "from", "to", "cost", "state");

    private final NetworkStack stack;
    private final Area area;
    private final ControlTable controls = new ControlTable();

    /**
     * Starts OSPF.
     *
     * @throws BadInputException if the stack has no IP, or the options do not suit its interfaces
     */
    public OSPFProtocol(NetworkStack stack, Options options) {
        this.stack = stack;
        IPProtocol ip = stack.find(IPProtocol.class)
                .orElseThrow(
                        () -> new BadInputException(options.location(), "ospf needs IP; give an interface an address"));
        area = new Area(stack, ip, new Settings(options, stack));
        ShowTables.addTo(controls, area);
        OSPFConsole.addTo(controls, area);
        stack.addListener(area);
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    /** Tells the neighbours that this router is leaving, and stops. */
    @Override
    public void close() {
        stack.removeListener(area);
        area.close();
    }
}
