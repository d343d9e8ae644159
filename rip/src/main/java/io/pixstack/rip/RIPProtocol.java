package io.pixstack.rip;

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
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** RIP on some of a stack's interfaces: {@code stack.add(new RIPProtocol(stack, Options.NONE))}, after IP. */
public final class RIPProtocol implements Component {
    private static final OptionType<Duration> TIME = OptionType.duration(Duration.ofMillis(10), Duration.ofDays(1));

    public static final Option<List<String>> INTERFACES = Option.optional(
            "interfaces",
            OptionType.listOf(OptionType.TEXT),
            "The interfaces on which it runs; by default, all that have an address.");
    public static final Option<RIPDialect> DIALECT =
            Option.of("dialect", OptionType.oneOf(RIPDialect.class), RIPDialect.RIPV2, "The wire format.");
    public static final Option<List<IPv4Address>> NEIGHBORS = Option.of(
            "neighbors",
            OptionType.listOf(OptionType.IPV4_ADDRESS),
            List.of(),
            "Routers that get updates by unicast. An interface that reaches one of them sends no multicast.");
    public static final Option<List<IPv4Prefix>> ORIGINATE = Option.of(
            "originate",
            OptionType.listOf(OptionType.IPV4_PREFIX),
            List.of(),
            "Prefixes to advertise as this router's own, always.");
    public static final Option<List<String>> PASSIVE = Option.of(
            "passive",
            OptionType.listOf(OptionType.TEXT),
            List.of(),
            "Interfaces on which it listens and sends nothing.");
    public static final Option<List<String>> ADVERTISE = Option.of(
            "advertise",
            OptionType.listOf(
                    OptionType.TEXT.where("connected, static or rip", Set.of("connected", "static", "rip")::contains)),
            List.of("connected", "rip"),
            "The kinds of route that it advertises; rip means those that it has learned.");
    public static final Option<List<IPv4Prefix>> ADVERTISE_WITHIN = Option.of(
            "advertise-within",
            OptionType.listOf(OptionType.IPV4_PREFIX),
            List.of(IPv4Prefix.DEFAULT),
            "Only routes inside one of these prefixes are advertised.");
    public static final Option<List<RoutingKey>> AUTHENTICATION = Option.of(
            "authentication",
            OptionType.listOf(RoutingKey.TYPE),
            List.of(),
            "Keys. On each interface the first signs, and all are accepted.");
    public static final Option<Duration> UPDATE =
            Option.optional("update", TIME, "The time between full updates (30s; 5s in the lnx dialects).");
    public static final Option<Duration> TIMEOUT = Option.optional(
            "timeout", TIME, "How long a route lasts unless it is heard again (6 updates; 2.4 in the lnx dialects).");
    public static final Option<Duration> GARBAGE =
            Option.optional("garbage", TIME, "How long a lost route is advertised as unreachable (4 updates).");
    public static final Option<Integer> MAX_ROUTES =
            Option.of("max-routes", OptionType.integer(1, 1_000_000), 50_000, "The most prefixes in its table.");

    public static final Table ROUTES = new Table(
            "rip-routes",
            "RIP's destinations, and each neighbour's offer",
            "destination",
            "metric",
            "neighbor",
            "interface",
            "tag",
            "state",
            "expires");

    private final NetworkStack stack;
    private final Speaker speaker;
    private final OwnPrefixes ownPrefixes;
    private final ControlTable controls = new ControlTable();

    /**
     * Starts RIP.
     *
     * @throws BadInputException if the stack has no IP, or the options do not suit its interfaces
     */
    public RIPProtocol(NetworkStack stack, Options options) {
        this.stack = stack;
        IPProtocol ip = stack.find(IPProtocol.class)
                .orElseThrow(
                        () -> new BadInputException(options.location(), "rip needs IP; give an interface an address"));
        Settings settings = Settings.of(options, stack);
        speaker = new Speaker(stack.context().forLayer("rip"), ip, stack.routes(), settings);
        ownPrefixes = new OwnPrefixes(stack, settings, speaker.destinations());
        controls.answer(ROUTES.rows(), speaker.destinations()::rows);
        stack.addListener(ownPrefixes);
        stack.addListener(speaker);
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    /** Tells the neighbours that every route through this router is gone, and stops. */
    @Override
    public void close() {
        stack.removeListener(speaker);
        stack.removeListener(ownPrefixes);
        ownPrefixes.close();
        speaker.close();
    }
}
