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
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;

/** Sends the text that an operator types, and prints the text that other nodes send, as IP protocol 0. */
final class TextMessages {
    static final int NUMBER = 0;

    private static final OptionType<Integer> PROTOCOL = OptionType.integer(0, 255);

    private final Context context;
    private final IPInterfaces interfaces;
    private final IPOutput output;
    private final IPProtocol.Console style;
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
                if (lines.tryAcquire()) {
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
        session.xPush(Message.of(text));
        if (!numbered) {
            int header = style == IPProtocol.Console.LNX4 ? IPHeader.MIN_LENGTH : 0;
            console.println("Sent " + (header + text.length) + " bytes");
        }
        return CompletableFuture.completedFuture(true);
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
