package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.DataFormat;
import java.util.OptionalInt;

/** The parts of one node's keynet. The node's own messages are sent through it. */
final class Core {
    private static final int MAX_LOOPED = 256;

    final Context context;
    final Options options;
    final Identity identity;
    final Drops drops;
    final Links links;
    final Routes routes;
    final OwnAdvert own;
    final RoutingInput routingInput;
    final Forwarder forwarder;
    final SignedMessages signed;
    final Sessions sessions;

    /** Takes each message for this node, with its port in front. */
    final KeyHandler delivery;

    private int looped;
    private boolean closed;

    Core(NetworkStack stack, Context context, Options options, Identity identity, KeyHandler delivery) {
        this.context = context;
        this.options = options;
        this.identity = identity;
        this.delivery = delivery;
        drops = new Drops(context);
        links = new Links(this, stack);
        routes = new Routes(this);
        own = new OwnAdvert(this);
        routingInput = new RoutingInput(this);
        forwarder = new Forwarder(this);
        signed = new SignedMessages(this);
        sessions = new Sessions(this);
    }

    void send(KeyAddress to, int port, Protection protection, Message payload) {
        Destination destination = routes.find(to);
        OptionalInt most = maxPayload(to, protection);
        if (most.isEmpty() || payload.length() > most.getAsInt()) {
            drops.drop(
                    most.isPresent()
                            ? Fault.TOO_LONG
                            : closed || destination == null || destination.route == null
                                    ? Fault.NO_ROUTE
                                    : Fault.CANNOT_ENCRYPT,
                    payload);
            return;
        }
        Message message = payload.finishChecksum().push(DataFormat.PORT_LENGTH).setU16(0, port);
        if (destination == null) {
            loopBack(protection, message.copy());
        } else if (protection == Protection.SIGNED) {
            signed.send(destination, message);
        } else {
            sessions.send(destination, message);
        }
    }

    OptionalInt maxPayload(KeyAddress to, Protection protection) {
        Claim claim = routes.claim(to);
        if (closed || !claim.isReachable()) {
            return OptionalInt.empty();
        }
        if (protection == Protection.SIGNED) {
            return OptionalInt.of(claim.mtu() - DataFormat.SIGNED_OVERHEAD);
        }
        return claim.clearOnly() || claim.mtu() < DataFormat.LONGEST_HANDSHAKE
                ? OptionalInt.empty()
                : OptionalInt.of(claim.mtu() - DataFormat.ENCRYPTED_OVERHEAD);
    }

    void close() {
        closed = true;
        links.close();
        own.close();
        routes.close();
        sessions.close();
    }

    private void loopBack(Protection protection, Message message) {
        if (looped >= MAX_LOOPED) {
            drops.drop(Fault.QUEUE_FULL, message);
            return;
        }
        looped++;
        context.post(() -> {
            looped--;
            if (closed) {
                drops.drop(Fault.NO_ROUTE, message);
            } else {
                delivery.receive(identity.address, protection, message);
            }
        });
    }
}
