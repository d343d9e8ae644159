package io.pixstack.keynet.internal;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.keynet.KeynetProtocol;
import java.util.List;

/** The {@code keynet} protocol of node files. */
public final class KeynetProvider implements ProtocolProvider {
    public static final Command PING = new Command(
            "ping",
            "ADDRESS [--count N] [--size N] [--interval T] [--timeout T] [--protection P]",
            "Sends echoes to a key address, one at a time");
    public static final Command SEND = new Command(
            "send", "[--protection P] ADDRESS TEXT", "Sends a line of text to a key address, whose node prints it");

    @Override
    public String name() {
        return "keynet";
    }

    @Override
    public String summary() {
        return "A network addressed by public key, on any link.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(
                KeynetProtocol.IDENTITY,
                KeynetProtocol.INTERFACES,
                KeynetProtocol.PROTECTION,
                KeynetProtocol.ALLOW_ENCRYPTION,
                KeynetProtocol.HOP_LIMIT,
                KeynetProtocol.MAX_ROUTES,
                KeynetProtocol.ROUTE_LIFETIME);
    }

    @Override
    public List<Table> tables() {
        return List.of(KeynetProtocol.ROUTES, KeynetProtocol.NEIGHBORS, KeynetProtocol.SESSIONS);
    }

    @Override
    public List<Command> commands() {
        return List.of(PING, SEND);
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new KeynetProtocol(stack, options);
    }
}
