package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Sends the echo requests of pings, traceroutes and probes, and passes each answer to the client that asked. */
final class EchoClients {
    static final int MAX_DATA = IPHeader.MAX_PAYLOAD - ICMPHeader.LENGTH;
    private static final int MAX_CLIENTS = 4096;

    /** Hears what became of a client's requests. */
    interface Listener {
        void replied(int sequence, IPEnvelope envelope, Message data);

        void failed(int sequence, ICMPError error);
    }

    private final IPOutput output;
    private final Map<Integer, Client> clients = new LinkedHashMap<>();
    private final DropReason unexpected;
    private int identifier;

    EchoClients(Context context, IPOutput output) {
        this.output = output;
        unexpected = context.dropReason("unexpected-reply");
        identifier = context.random().nextInt();
    }

    /** Returns the data of a request, so that a reply can be checked against it. */
    static byte[] data(int size) {
        byte[] data = new byte[size];
        for (int i = 0; i < size; i++) {
            data[i] = (byte) i;
        }
        return data;
    }

    /** Starts a client, which lasts until {@code result} is complete. Closing the stack cancels the result. */
    Client open(IPv4Address target, Listener listener, CompletableFuture<Boolean> result) {
        if (clients.size() >= MAX_CLIENTS) {
            throw new BadInputException(MAX_CLIENTS + " pings are running; wait for one to end");
        }
        do {
            identifier = (identifier + 1) & 0xffff;
        } while (clients.containsKey(identifier));
        Client client = new Client(identifier, target, listener, result);
        clients.put(identifier, client);
        client.whenEnded(() -> clients.remove(client.id));
        return client;
    }

    /** Returns whether a request or a reply has the identifier of a running client. */
    boolean owns(Message echo) {
        return clients.containsKey(ICMPHeader.identifier(echo));
    }

    void replied(IPEnvelope envelope, Message reply) {
        Client client = clients.get(ICMPHeader.identifier(reply));
        if (client == null) {
            unexpected.count();
        } else {
            int sequence = ICMPHeader.sequence(reply);
            client.listener.replied(sequence, envelope, reply.pop(ICMPHeader.LENGTH));
        }
    }

    void failed(ICMPError error, Message request) {
        Client client = clients.get(ICMPHeader.identifier(request));
        if (client != null && client.target.equals(error.datagram().remote())) {
            client.listener.failed(ICMPHeader.sequence(request), error);
        }
    }

    void close() {
        List.copyOf(clients.values()).forEach(client -> client.result.cancel(false));
    }

    final class Client {
        private final int id;
        private final IPv4Address target;
        private final Listener listener;
        private final CompletableFuture<Boolean> result;

        private Client(int id, IPv4Address target, Listener listener, CompletableFuture<Boolean> result) {
            this.id = id;
            this.target = target;
            this.listener = listener;
            this.result = result;
        }

        @SuppressWarnings("FutureReturnValueIgnored") // the stage only repeats the result
        void whenEnded(Runnable action) {
            result.whenComplete((succeeded, interruption) -> action.run());
        }

        void send(int sequence, int size) {
            send(sequence, size, output.defaultTTL());
        }

        void send(int sequence, int size, int ttl) {
            int parameter = (id << 16) | (sequence & 0xffff);
            session().setTTL(ttl).xPush(ICMPHeader.push(Message.of(data(size)), ICMPHeader.ECHO_REQUEST, 0, parameter));
        }

        /** Returns how long to wait for the answer to a request of this size that is sent now. */
        Duration timeout(int size) {
            return session().patience(size + ICMPHeader.LENGTH);
        }

        private IPSession session() {
            return output.open(Addresses.ANY, target.bits(), ICMPHeader.PROTOCOL);
        }
    }
}
