package io.pixstack.tcp;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A client and a server, 10 ms apart. */
final class Network {
    static final Duration DELAY = ofMillis(10);
    static final TCPAddress SERVICE = TCPAddress.parse("10.0.0.2:80");

    final VirtualTime time = new VirtualTime();
    final Host client;
    final Host server;
    /** Gives each packet its fate. */
    Consumer<Packet> wire = this::deliver;

    Network() {
        this(1, Options.NONE, link -> {});
    }

    Network(Options options) {
        this(1, options, link -> {});
    }

    Network(long seed, Options options, Consumer<TestLink<NoAddress>> setUp) {
        client = new Host(time, seed, "10.0.0.1", options, setUp);
        server = new Host(time, seed + 1, "10.0.0.2", options, setUp);
        client.link.onPush(sent -> wire.accept(new Packet(sent.message())));
        server.link.onPush(sent -> wire.accept(new Packet(sent.message())));
    }

    boolean isFromClient(Packet packet) {
        return packet.source().equals(client.address);
    }

    void deliver(Packet packet) {
        deliver(packet, DELAY);
    }

    void deliver(Packet packet, Duration delay) {
        Host to = isFromClient(packet) ? server : client;
        time.schedule(delay, () -> to.receive(packet.bytes()));
    }

    void lose(Predicate<Packet> lost) {
        wire = packet -> {
            if (!lost.test(packet)) {
                deliver(packet);
            }
        };
    }

    /** Returns the list to which each packet is added from now on. */
    List<Packet> record() {
        List<Packet> packets = new ArrayList<>();
        wire = ((Consumer<Packet>) packets::add).andThen(wire);
        return packets;
    }

    ByteStream connect(Application caller, Application called) {
        server.tcp.listen(SERVICE, stream -> called);
        return client.tcp.connect(SERVICE, caller);
    }

    /** Runs until applications have ended, and returns how long that took. */
    Duration finish(Application... applications) {
        Duration start = time.elapsed();
        assertThat(time.advanceUntil(
                        () -> Arrays.stream(applications).allMatch(Application::hasEnded), Duration.ofDays(1)))
                .as("the streams end")
                .isTrue();
        return time.elapsed().minus(start);
    }
}
