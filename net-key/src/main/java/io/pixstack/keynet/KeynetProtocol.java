package io.pixstack.keynet;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.plugin.Transport;
import io.pixstack.arp.Resolution;
import io.pixstack.keynet.internal.DataFormat;
import java.nio.file.Path;
import java.security.Security;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * The network addressed by public key, on a stack's interfaces, now or later: {@code stack.add(new KeynetProtocol(stack,
 * Options.NONE))}. Messages are datagrams, which can be lost. In {@link Participants}, the number is the port.
 *
 * <pre>{@code
 * keynet.addHandler(7000, (source, protection, payload) -> ...);
 * keynet.send(KeyAddress.parse(text), 7000, Message.of(bytes));
 * }</pre>
 */
public final class KeynetProtocol extends AbstractProtocol<KeyAddress> {
    public static final Option<Path> IDENTITY = Option.optional(
            "identity",
            OptionType.PATH,
            "The file of its secret key, made at the first start; by default, NAME.keynet.key among the node's stored values.");
    public static final Option<List<String>> INTERFACES = Option.optional(
            "interfaces",
            OptionType.listOf(OptionType.TEXT),
            "The interfaces on which it runs; by default, all that can carry it.");
    public static final Option<Protection> PROTECTION = Option.optional(
            "protection",
            OptionType.oneOf(Protection.class),
            "How its own messages are sent: by default encrypted, or signed if none of its interfaces allows that.");
    public static final Option<List<String>> ALLOW_ENCRYPTION = Option.of(
            "allow-encryption",
            OptionType.listOf(OptionType.TEXT),
            List.of(),
            "AX.25 interfaces that may carry encrypted data, which amateur radio forbids.");
    public static final Option<Integer> HOP_LIMIT =
            Option.of("hop-limit", OptionType.integer(1, 255), 64, "The most hops that its own messages take.");
    public static final Option<Integer> MAX_ROUTES =
            Option.of("max-routes", OptionType.integer(2, 65_536), 4096, "The most nodes that it knows of.");

    public static final Option<Duration> ROUTE_LIFETIME = Option.optional(
            "route-lifetime",
            OptionType.duration(Duration.ofSeconds(3), Intervals.LONGEST_LIFETIME),
            "How long others keep their routes to this node without a renewal; by default 6m, and more on a slow channel.");

    public static final Table ROUTES = new Table(
            "keynet-routes",
            "The routes to key addresses, this node's own first",
            "destination",
            "interface",
            "gateway",
            "distance",
            "number",
            "carries",
            "expires");
    public static final Table NEIGHBORS = new Table(
            "keynet-neighbors",
            "The neighbours on the network of keys",
            "address",
            "interface",
            "link-address",
            "state",
            "expires");
    public static final Table SESSIONS = new Table("keynet-sessions", "The encrypted sessions", "peer", "state", "age");

    final Core core;

    private final NetworkStack stack;
    private final Map<Integer, List<KeyHandler>> handlers = new HashMap<>();
    private final Services services;
    private final DropReason noReceiver;

    /**
     * Starts keynet.
     *
     * @throws BadInputException if the identity's file is damaged, or the options do not suit the stack's interfaces
     */
    public KeynetProtocol(NetworkStack stack, Options options) {
        super(KeyAddress.TYPE);
        this.stack = stack;
        Context context = stack.context().forLayer("keynet");
        Links.check(stack, options);
        if (Security.getProviders("KeyPairGenerator.Ed25519") == null) {
            throw new BadInputException(
                    options.location(),
                    "keynet needs Ed25519, which this Java lacks; use a runtime with the module jdk.crypto.ec");
        }
        byte[] seed = context.lastingSecret(
                usual -> IdentityFile.open(options.find(IDENTITY).orElse(usual), context.secureRandom()));
        noReceiver = context.dropReason("no-receiver");
        core = new Core(stack, context, options, new Identity(seed), this::deliver);
        services = new Services(core);
        new KeyConsole(stack, core, services).addTo(controls());
        ShowTables.addTo(controls(), core);
        controls().answer(KeyAddress.TYPE.localAddress(), this::address).answer(Transport.QUERY, () -> services);
        ROUTE_LIFETIME.expose(controls(), core.own::lifetime, core.own::setLifetime);
        stack.addListener(core.links);
    }

    public KeyAddress address() {
        return core.identity.address;
    }

    /** Sends a message with the node's {@link #PROTECTION}. One that cannot be sent is a counted drop. */
    public void send(KeyAddress to, int port, Message payload) {
        send(to, port, core.links.usualProtection(), payload);
    }

    /** Sends a message to a port from 16 to 65535. It is never sent with another protection than the one given. */
    public void send(KeyAddress to, int port, Protection protection, Message payload) {
        core.send(to, checked(port), protection, payload);
    }

    /** Returns the longest payload that the present route carries, or empty if there is no route for such a message. */
    public OptionalInt maxPayload(KeyAddress to, Protection protection) {
        return core.maxPayload(to, protection);
    }

    /** Returns the routes in use, this node's own first. */
    public List<KeyRoute> routes() {
        return Stream.concat(Stream.of(address()), core.routes.all().stream().map(destination -> destination.address))
                .flatMap(each -> findRoute(each).stream())
                .toList();
    }

    public Optional<KeyRoute> findRoute(KeyAddress to) {
        return core.routes.describe(to);
    }

    /** Accepts the messages for a port from 16 to 65535. Every handler and receiver gets each one. */
    public void addHandler(int port, KeyHandler handler) {
        handlers.merge(checked(port), List.of(handler), (old, added) -> Stream.concat(old.stream(), added.stream())
                .toList());
    }

    public void removeHandler(int port, KeyHandler handler) {
        handlers.computeIfPresent(port, (unused, old) -> old.stream()
                .filter(each -> !each.equals(handler))
                .toList());
    }

    /** Finds a neighbour's link address by ARP. It times out at once on an interface that is down or has no addresses. */
    public CompletableFuture<? extends Resolution<?>> resolve(KeyAddress neighbor, StackInterface on) {
        Link<?> link = core.links.find(on);
        return link == null
                ? CompletableFuture.completedFuture(new Resolution.TimedOut<NoAddress>())
                : link.resolve(neighbor);
    }

    /** Tells the neighbours that this node is leaving, and stops. */
    @Override
    public void close() {
        stack.removeListener(core.links);
        services.close();
        core.close();
    }

    @Override
    protected void push(Participants<KeyAddress> participants, Message message) {
        send(participants.remote(), participants.number(), message);
    }

    private void deliver(KeyAddress source, Protection protection, Message message) {
        int port = message.getU16(0);
        message.pop(DataFormat.PORT_LENGTH);
        if (services.receive(source, port, protection, message)) {
            return;
        }
        List<KeyHandler> listening = handlers.getOrDefault(port, List.of());
        listening.forEach(handler -> handler.receive(source, protection, message.view()));
        if (!receivers().xDemux(new Participants<>(address(), source, port), message) && listening.isEmpty()) {
            noReceiver.drop(message);
        }
    }

    private static int checked(int port) {
        if (port < Services.FIRST_FREE_PORT || port > 0xffff) {
            throw new IllegalArgumentException(port + " is not a port from " + Services.FIRST_FREE_PORT + " to 65535");
        }
        return port;
    }
}
