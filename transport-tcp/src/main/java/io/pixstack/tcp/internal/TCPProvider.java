package io.pixstack.tcp.internal;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.util.Text;
import io.pixstack.ip.IPProtocol;
import io.pixstack.tcp.TCPProtocol;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Gives TCP to every node that has IP. */
public final class TCPProvider extends AbstractProvider implements ProtocolProvider {
    public static final Table CONNECTIONS = new Table(
            "tcp",
            "TCP's listening ports and connections",
            "local",
            "remote",
            "state",
            "sent",
            "received",
            "unacknowledged",
            "unread",
            "repeats",
            "round-trip",
            "window");

    public TCPProvider() {
        super(
                "tcp",
                "Reliable streams over IP; every node that has an address runs it.",
                List.of(
                        TCPProtocol.TIMEOUT,
                        TCPProtocol.KEEP_ALIVE,
                        TCPProtocol.MIN_RTO,
                        TCPProtocol.MAX_CONNECTIONS,
                        TCPProtocol.SHARED_BUFFER));
    }

    public static List<List<Object>> rows(TCPNode node, Listeners listeners) {
        return Stream.concat(
                        listeners.endpoints().stream()
                                .map(local -> List.<Object>of(local, "", "listen", "", "", "", "", "", "", "")),
                        node.connections.all().stream().map(TCPProvider::row))
                .toList();
    }

    @Override
    public List<Table> tables() {
        return List.of(CONNECTIONS);
    }

    @Override
    public List<DropExplanation> drops() {
        return TCPCounters.DROPS;
    }

    @Override
    public boolean isImplied(NetworkStack stack) {
        return stack.find(IPProtocol.class).isPresent();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new TCPProtocol(stack, options);
    }

    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return stack.find(IPProtocol.class).stream().toList();
    }

    private static List<Object> row(Connection connection) {
        Sender sender = connection.sender;
        return List.of(
                connection.endpoints.local(),
                connection.endpoints.remote(),
                Text.word(connection.state()),
                sender.buffer.delivered(),
                connection.receiver.received(),
                sender.buffer.length(),
                connection.receiver.unread(),
                sender.retransmissions(),
                sender.recovery
                        .roundTrip
                        .smoothed()
                        .<Object>map(Duration::ofNanos)
                        .orElse(""),
                sender.window());
    }
}
