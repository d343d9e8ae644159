package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Session;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.plugin.Transport;
import io.pixstack.ip.internal.UDPHeader;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Carries the lab's test traffic as UDP. */
final class UDPTransport implements Transport {
    private static final int PORT = 40_000;

    private final Context context;
    private final IPInterfaces interfaces;
    private final UDPProtocol udp;
    private final EchoClients echoes;

    UDPTransport(Context context, IPInterfaces interfaces, UDPProtocol udp, EchoClients echoes) {
        this.context = context;
        this.interfaces = interfaces;
        this.udp = udp;
        this.echoes = echoes;
    }

    @Override
    public String name() {
        return "udp";
    }

    @Override
    public Address address() {
        return new IPv4Address(interfaces.firstAddress());
    }

    @Override
    public int maxPayload() {
        return UDPHeader.MAX_PAYLOAD;
    }

    @Override
    public void send(Address to, Message payload) {
        try (Session session = udp.xOpen(PORT, new UDPAddress(narrow(to), PORT))) {
            session.xPush(payload);
        }
    }

    @Override
    public void listen(Consumer<Message> receiver) {
        udp.xOpenEnable(PORT, (participants, payload) -> receiver.accept(payload));
    }

    @Override
    public CompletableFuture<Boolean> probe(Address to) {
        return new EchoProbe(context, echoes, narrow(to)).start();
    }

    private static IPv4Address narrow(Address address) {
        if (address instanceof IPv4Address ip) {
            return ip;
        }
        throw new IllegalArgumentException(address + " is not an IPv4 address");
    }
}
