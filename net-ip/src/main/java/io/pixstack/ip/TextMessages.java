package io.pixstack.ip;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.Arguments;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.Text;
import io.pixstack.ip.internal.IPCommands;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Sends the text that an operator types, and prints the text that other nodes send, as IP protocol 0. */
final class TextMessages {
    static final int NUMBER = 0;

    private static final int MOST_AWAITED = 256;
    private static final OptionType<Integer> PROTOCOL = OptionType.integer(0, 255);

    private final Context context;
    private final IPInterfaces interfaces;
    private final IPOutput output;
    private final IPProtocol.Console style;
    private final List<Departure> awaited = new ArrayList<>();
    private final RateLimit lines;
    private final DropReason tooMuchText;

    TextMessages(Context context, IPInterfaces interfaces, IPOutput output, IPProtocol.Console style) {
        this.context = context;
        this.interfaces = interfaces;
        this.output = output;
        this.style = style;
        lines = new RateLimit(context, Duration.ofMillis(10), 1000);
        tooMuchText = context.dropReason("text-rate-limit");
    }

    /** Returns a handler that prints a protocol's datagrams as text. */
    IPHandler printer(int protocol) {
        return new IPHandler() {
            @Override
            public void receive(IPEnvelope envelope, Message payload) {
                if (lines.tryAcquire()) {
                    print(protocol, envelope, payload);
                } else {
                    tooMuchText.drop(payload);
                }
            }

            @Override
            public void error(ICMPError error, Message payload) {
                if (!failsACommand(error) && lines.tryAcquire()) {
                    context.print(
                            "Text for {} was not delivered: {}, says {}",
                            error.datagram().remote(),
                            error.description(),
                            error.reporter());
                }
            }
        };
    }

    CompletableFuture<Boolean> send(Invocation console) {
        boolean numbered = style == IPProtocol.Console.LNX3;
        int protocol = numbered ? protocolOf(console.arguments()) : NUMBER;
        if (console.arguments().size() < 2) {
            throw Arguments.usage(IPCommands.SEND, "send needs an address and some text");
        }
        IPv4Address to = console.address(console.arguments().get(0), IPv4Address.TYPE);
        if (!to.isMulticast() && !interfaces.isBroadcast(to.bits()) && !interfaces.isHost(to.bits())) {
            throw new BadInputException(to + " is not the address of one host; name a single node");
        }
        byte[] text = console.textFrom(numbered ? 2 : 1).getBytes(UTF_8);
        if (text.length > IPHeader.MAX_PAYLOAD) {
            throw new BadInputException("the text has " + text.length + " bytes; send at most " + IPHeader.MAX_PAYLOAD);
        }
        IPSession session = output.open(Addresses.ANY, to.bits(), protocol);
        if (!interfaces.isLocal(to.bits()) && session.egress() == null) {
            console.println(
                    numbered
                            ? "cannot send to " + to + ", it is an unreachable address"
                            : "No route to " + Arguments.label(console, to));
            return CompletableFuture.completedFuture(false);
        }
        IPInterface<?> egress = session.egress();
        // The course's consoles answer at once, as their own nodes do.
        if (style == IPProtocol.Console.STANDARD && egress != null && interfaces.isHost(to.bits())) {
            return sendAndFollow(new Departure(context, session, egress), text, console);
        }
        session.xPush(Message.of(text));
        if (!numbered) {
            int header = style == IPProtocol.Console.LNX4 ? IPHeader.MIN_LENGTH : 0;
            console.println("Sent " + (header + text.length) + " bytes");
        }
        return CompletableFuture.completedFuture(true);
    }

    void close() {
        List.copyOf(awaited).forEach(departure -> departure.fate.cancel(false));
    }

    private CompletableFuture<Boolean> sendAndFollow(Departure departure, byte[] text, Invocation console) {
        if (awaited.size() >= MOST_AWAITED) {
            console.println("Not sent: " + MOST_AWAITED + " texts are waiting to leave; wait for one of them");
            return CompletableFuture.completedFuture(false);
        }
        CompletableFuture<Boolean> result = new CompletableFuture<>();
        awaited.add(departure);
        var unused = result.whenComplete((succeeded, interruption) -> departure.fate.cancel(false));
        var unusedToo = departure.fate.whenComplete((fate, interruption) -> {
            awaited.remove(departure);
            if (fate == null) {
                result.cancel(false);
            } else {
                console.println(describe(fate, departure.session, text.length, console));
                result.complete(fate == Departure.Fate.LEFT);
            }
        });
        departure.send(Message.of(text), departure.session.patience(text.length));
        return result;
    }

    private static String describe(Departure.Fate fate, IPSession session, int bytes, Invocation console) {
        String nextHop = Arguments.label(console, new IPv4Address(session.nextHop()));
        String cure = "; to keep trying, and to get a receipt, use msg";
        return switch (fate) {
            case LEFT -> "Sent " + bytes + " bytes";
            case UNANSWERED ->
                "Not sent: " + (session.nextHop() == session.destination() ? "" : "the gateway ") + nextHop
                        + " does not answer" + cure;
            case DROPPED -> "Not sent: this node dropped it, and 'stats' says why" + cure;
            case DELAYED -> "Not sent yet: it still waits for a way to " + nextHop + cure;
        };
    }

    /** Gives this node's own error to the oldest command that waits for that destination, which then prints it. */
    private boolean failsACommand(ICMPError error) {
        Optional<Departure> failed = awaited.stream()
                .filter(each -> error.isUnreachable()
                        && interfaces.isLocal(error.reporter().bits())
                        && each.session.destination()
                                == error.datagram().remote().bits())
                .findFirst();
        failed.ifPresent(Departure::unreachable);
        return failed.isPresent();
    }

    private static int protocolOf(List<String> arguments) {
        String cure = "write send ADDRESS PROTOCOL TEXT, with protocol 0 for a test packet";
        if (arguments.size() < 3) {
            throw new BadInputException("send needs an address, a protocol and some text; " + cure);
        }
        try {
            return PROTOCOL.parse(arguments.get(1));
        } catch (BadInputException e) {
            throw new BadInputException(Text.quote(arguments.get(1)) + " is not a protocol from 0 to 255; " + cure);
        }
    }

    /** The course's formats pass addresses as strings, so that a lab does not replace them with node names. */
    private void print(int protocol, IPEnvelope envelope, Message payload) {
        String text = new String(payload.toBytes(), UTF_8);
        switch (style) {
            case STANDARD ->
                context.print(
                        "Received test packet: Src: {}, Dst: {}, TTL: {}, Data: {}",
                        envelope.source(),
                        envelope.destination(),
                        envelope.ttl(),
                        text);
            case LNX3 -> {
                context.print("---Node received packet!---");
                context.print("\tsource IP      : {}", envelope.source().toString());
                context.print("\tdestination IP : {}", envelope.destination().toString());
                context.print("\tprotocol       : {}", protocol);
                context.print("\tpayload length : {}", payload.length());
                context.print("\tpayload        : {}", text);
                context.print("---------------------------");
            }
            case LNX4 ->
                context.print(
                        "Received test packet: Src: {}, Dst: {}, TTL: {}, Data:  {}",
                        envelope.source().toString(),
                        envelope.destination().toString(),
                        String.format(Locale.ROOT, "%3d", Math.max(0, envelope.ttl() - 1)),
                        text);
        }
    }
}
