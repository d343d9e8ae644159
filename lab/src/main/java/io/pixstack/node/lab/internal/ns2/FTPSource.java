package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** ns-2's {@code Application/FTP}, or the older {@code Source/FTP} that {@code attach-source} makes. */
final class FTPSource {
    static final String CLASS = "Application/FTP";
    static final String OLDER_CLASS = "Source/FTP";

    @Nullable
    Agent agent;

    private final String name;
    private final Location location;
    private final boolean older;
    private final List<TCPSender.Order> orders = new ArrayList<>();
    private long maxPackets = TCPSender.ENDLESS;

    FTPSource(String name, String type, Location location) {
        this.name = name;
        this.location = location;
        older = type.equals(OLDER_CLASS);
    }

    /** Obeys {@code ... set VARIABLE VALUE}. */
    void set(TclCommand command, Consumer<String> warnings) {
        String variable = command.word(2);
        if (variable.equals("maxpkts_") && older) {
            maxPackets = Units.whole(command, 3, "a number of packets", Integer.MAX_VALUE);
        } else if (!variable.equals("type_")) {
            String cure = variable.equals("maxpkts_")
                    ? "to send so many packets, write 'produce N' in place of 'start'"
                    : "FTP sends as fast as its agent's packetSize_ and window_ allow";
            warnings.accept(
                    command.location().message(Text.quote(variable) + " has no effect here, as in ns-2; " + cure));
        }
    }

    /** Takes a command that says how much to send. */
    void order(TclCommand command, double at) {
        TCPSender.Order order =
                switch (command.size() + " " + command.word(1)) {
                    case "2 start" -> new TCPSender.Order(at, TCPSender.Verb.START, TCPSender.ENDLESS, command);
                    case "2 stop" -> new TCPSender.Order(at, TCPSender.Verb.STOP, 0, command);
                    case "3 produce" -> TCPSender.Order.counted(at, TCPSender.Verb.PRODUCE, command);
                    case "3 producemore" -> TCPSender.Order.counted(at, TCPSender.Verb.PRODUCE_MORE, command);
                    case "3 send" -> TCPSender.Order.counted(at, TCPSender.Verb.SEND, command);
                    default ->
                        throw command.notUnderstood(
                                "FTP can only start, stop, produce N, producemore N and send BYTES");
                };
        orders.add(order);
    }

    Agent requireAgent() {
        if (agent == null) {
            throw new BadInputException(
                    location,
                    Text.quote(name) + " has no agent; add a line such as '$" + Text.escape(name)
                            + " attach-agent $tcp_(0)'");
        }
        return agent;
    }

    /** Returns its orders. A start heeds the {@code maxpkts_} that the whole file leaves. */
    List<TCPSender.Order> orders() {
        return orders.stream()
                .map(order -> order.verb() == TCPSender.Verb.START
                        ? new TCPSender.Order(order.at(), order.verb(), maxPackets, order.command())
                        : order)
                .toList();
    }
}
