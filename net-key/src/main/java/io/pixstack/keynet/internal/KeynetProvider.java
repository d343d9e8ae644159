package io.pixstack.keynet.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.keynet.KeynetProtocol;
import java.util.List;

/** The {@code keynet} protocol of node files. */
public final class KeynetProvider extends AbstractProvider implements ProtocolProvider {
    public static final Command PING = new Command(
            "ping",
            "ADDRESS [--count N] [--size N] [--interval T] [--timeout T] [--protection P]",
            "Sends echoes to a key address, one at a time");
    public static final Command SEND = new Command(
            "send", "[--protection P] ADDRESS TEXT", "Sends a line of text to a key address, whose node prints it");

    public KeynetProvider() {
        super(
                "keynet",
                "A network addressed by public key, on any link.",
                List.of(
                        KeynetProtocol.IDENTITY,
                        KeynetProtocol.INTERFACES,
                        KeynetProtocol.PROTECTION,
                        KeynetProtocol.ALLOW_ENCRYPTION,
                        KeynetProtocol.HOP_LIMIT,
                        KeynetProtocol.MAX_ROUTES,
                        KeynetProtocol.ROUTE_LIFETIME));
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
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("keynet")
                .common("malformed", "no-receiver", "own-source", "replay", "too-long", "too-many-neighbors")
                .add(
                        "no-route",
                        SOMETIMES,
                        "No route leads to its destination, or the node was closing. See `show keynet-routes`.")
                .add(
                        "unknown-sender",
                        SOMETIMES,
                        "This node has not yet learned the sender's key from an advertisement.")
                .add(
                        "other-hop",
                        SOMETIMES,
                        "Its next hop is another station, or it was sent before this interface last came up.")
                .add(
                        "unknown-session",
                        SOMETIMES,
                        "This node has forgotten the session, usually by restarting. It begins a new one.")
                .add(
                        "stale-advert",
                        SOMETIMES,
                        "A neighbour offered an outdated advertisement. It is a replay, a renewal is still on its way, or its origin restarted and lost its number.")
                .add("hop-limit", NO, "It had no hops left. Raise the sender's `hop-limit`.")
                .add(
                        "cannot-encrypt",
                        NO,
                        "A link on the way forbids encryption, or has too small an MTU for the handshake. Send it `signed`.")
                .add("no-handshake", NO, "The peer never completed the handshake. Check the route in both directions.")
                .add("table-full", NO, "A route was not learned, for lack of room. Raise `max-routes`.")
                .add(
                        "queue-full",
                        NO,
                        "Too much was waiting for a handshake or in loopback, or too many routing requests for a link.")
                .add(
                        "rate-limit",
                        NO,
                        "Signatures, advertisements, handshakes or texts came faster than the node takes them.")
                .add(
                        "bad-signature",
                        NO,
                        "It was damaged or forged, or was signed for this node before the node restarted.")
                .add("bad-ciphertext", NO, "An encrypted message was damaged or forged.")
                .add(
                        "bad-handshake",
                        NO,
                        "A handshake message did not verify, or ends a handshake that this node does not know.")
                .build();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new KeynetProtocol(stack, options);
    }

    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return List.of();
    }
}
