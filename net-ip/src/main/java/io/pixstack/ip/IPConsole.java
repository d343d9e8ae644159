package io.pixstack.ip;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.internal.RateLimit;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.arp.Neighbour;
import io.pixstack.ip.internal.IPCommands;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Answers IP's console commands and its table, and prints the text that other nodes send. */
final class IPConsole implements IPHandler {
    static final int TEXT_PROTOCOL = 0;

    private final Context context;
    private final IPInterfaces interfaces;
    private final IPOutput output;
    private final EchoClients echoes;
    private final RateLimit lines;
    private final DropReason tooMuchText;

    IPConsole(Context context, IPInterfaces interfaces, IPOutput output, EchoClients echoes) {
        this.context = context;
        this.interfaces = interfaces;
        this.output = output;
        this.echoes = echoes;
        lines = new RateLimit(context, Duration.ofMillis(10), 1000);
        tooMuchText = context.dropReason("text-rate-limit");
    }

    void addTo(ControlTable controls) {
        controls.handle(IPCommands.PING.run(), this::ping)
                .handle(IPCommands.TRACEROUTE.run(), this::traceroute)
                .handle(IPCommands.NEIGHBOURS.run(), this::listNeighbours)
                .handle(IPCommands.SEND.run(), this::send)
                .answer(IPCommands.ARP.rows(), this::arpRows);
    }

    @Override
    public void receive(IPEnvelope envelope, Message payload) {
        if (lines.tryAcquire()) {
            context.print(
                    "Received test packet: Src: {}, Dst: {}, TTL: {}, Data: {}",
                    envelope.source(),
                    envelope.destination(),
                    envelope.ttl(),
                    new String(payload.toBytes(), UTF_8));
        } else {
            tooMuchText.drop(payload);
        }
    }

    @Override
    public void error(ICMPError error, Message payload) {
        if (lines.tryAcquire()) {
            context.print(
                    "Text for {} was not delivered: {}, says {}",
                    error.datagram().remote(),
                    error.description(),
                    error.reporter());
        }
    }

    private CompletableFuture<Boolean> ping(Invocation console) {
        Arguments arguments = new Arguments(IPCommands.PING, console, "--count", "--size", "--interval", "--timeout");
        requireHost(arguments.address());
        return new Ping(context, echoes, console, arguments).start();
    }

    private CompletableFuture<Boolean> traceroute(Invocation console) {
        Arguments arguments = new Arguments(IPCommands.TRACEROUTE, console, "--max-hops", "--timeout");
        requireHost(arguments.address());
        return new Traceroute(context, echoes, console, arguments).start();
    }

    private void requireHost(IPv4Address address) {
        if (!interfaces.isHost(address.bits())) {
            throw new BadInputException(address + " is not the address of one host; name a single node");
        }
    }

    private CompletableFuture<Boolean> send(Invocation console) {
        if (console.arguments().size() < 2) {
            throw Arguments.usage(IPCommands.SEND, "send needs an address and some text");
        }
        IPv4Address to = console.address(console.arguments().get(0), IPv4Address.TYPE);
        if (!to.isMulticast() && !interfaces.isBroadcast(to.bits())) {
            requireHost(to);
        }
        byte[] text = console.textFrom(1).getBytes(UTF_8);
        if (text.length > IPHeader.MAX_PAYLOAD) {
            throw new BadInputException("the text has " + text.length + " bytes; send at most " + IPHeader.MAX_PAYLOAD);
        }
        IPSession session = output.open(Addresses.ANY, to.bits(), TEXT_PROTOCOL);
        boolean routed = interfaces.isLocal(to.bits()) || session.egress() != null;
        if (routed) {
            session.xPush(Message.of(text));
            console.println("Sent " + text.length + " bytes");
        } else {
            console.println("No route to " + Arguments.label(console, to));
        }
        return CompletableFuture.completedFuture(routed);
    }

    private CompletableFuture<Boolean> listNeighbours(Invocation console) {
        if (!console.arguments().isEmpty()) {
            throw Arguments.usage(IPCommands.NEIGHBOURS, "ln takes no arguments");
        }
        console.println(String.format(Locale.ROOT, "%-10s %-16s %s", "Interface", "Address", "Link address"));
        for (IPInterface<?> each : interfaces.all()) {
            if (each.owner().isUp()) {
                each.nextHops()
                        .stations()
                        .forEach((address, station) -> console.println(
                                String.format(Locale.ROOT, "%-10s %-16s %s", each.owner(), address, station)));
            }
        }
        return CompletableFuture.completedFuture(true);
    }

    private List<List<Object>> arpRows() {
        List<List<Object>> rows = new ArrayList<>();
        for (IPInterface<?> each : interfaces.all()) {
            for (Neighbour<IPv4Address, ?> neighbour : sortedNeighbours(each)) {
                String name = each.owner().name();
                Optional<? extends Address> station = neighbour.linkAddress();
                String state = neighbour.asking() ? "checking" : "known";
                Duration left = Duration.ofSeconds(neighbour.expiresIn().toSeconds());
                rows.add(
                        station.isPresent()
                                ? List.of(name, neighbour.address(), station.get(), state, left)
                                : List.of(name, neighbour.address(), "-", "asking", "-"));
            }
        }
        return rows;
    }

    private static <L extends Address> List<Neighbour<IPv4Address, L>> sortedNeighbours(IPInterface<L> on) {
        return on.nextHops().neighbours().stream()
                .sorted(Comparator.comparing(Neighbour::address))
                .toList();
    }
}
