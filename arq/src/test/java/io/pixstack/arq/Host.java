package io.pixstack.arq;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.FrameFormat;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A station of a {@link Network}. Its counters and what it has received outlast a restart; its hop does not. */
final class Host implements HopListener<IPv4Address> {
    private static final int NUMBER = 7;

    final IPv4Address address;
    final TestStack stack;
    final List<Packet> received = new ArrayList<>();
    ReliableHop<IPv4Address> hop;
    boolean congested;
    boolean offersAgain;
    Duration longestWait = Options.NONE.get(ARQProtocol.MAX_WAIT);
    int unknownPackets;
    Consumer<Packet> onPacket = packet -> {};

    private final Network network;
    private final Options options;
    private Link link;

    Host(Network network, IPv4Address address, Options options) {
        this.network = network;
        this.address = address;
        this.options = options;
        stack = new TestStack(network.time, network.random.nextLong(), RunningClock::in);
        start();
    }

    void start() {
        link = new Link();
        hop = new ReliableHop<>(stack.context(), link, NUMBER, options, this);
    }

    void stop() {
        hop.close();
    }

    /** Sends bytes that do not compress. */
    Packet send(Host to, long flow, int length) {
        byte[] bytes = new byte[length];
        network.random.nextBytes(bytes);
        return send(to, flow, bytes);
    }

    Packet send(Host to, long flow, byte[] bytes) {
        Packet packet = new Packet(network.packets.size(), this, to, flow, bytes);
        network.packets.add(packet);
        offer(packet);
        return packet;
    }

    void hear(IPv4Address from, IPv4Address to, Frame frame) {
        hear(from, to, FrameFormat.write(frame));
    }

    void hear(IPv4Address from, IPv4Address to, Message frame) {
        link.receive(new Participants<>(to, from, NUMBER), frame);
    }

    long count(String name) {
        return stack.count("arq." + name);
    }

    List<List<Object>> neighbors() {
        return hop.xControl(ReliableHop.NEIGHBORS.rows()).orElseThrow();
    }

    @Override
    public void deliver(IPv4Address neighbor, int number, Message message) {
        Packet packet = network.find(message);
        if (packet == null || packet.number() != number) {
            unknownPackets++;
        } else if (packet.to != this) {
            hop.send(packet.to.address, number, message, packet.flow, 0);
        } else {
            // As DSR does, it knows a packet that was offered again, unless it has restarted.
            if (packet.offers == 1 || !link.seen.contains(packet)) {
                link.seen.add(packet);
                packet.arrivals++;
                received.add(packet);
                onPacket.accept(packet);
            }
        }
    }

    @Override
    public void unreachable(IPv4Address neighbor, int number, Message message) {
        Packet packet = network.find(message);
        if (offersAgain && packet != null && packet.offers < 4) {
            network.time.schedule(Duration.ofSeconds(5), () -> offer(packet));
        }
    }

    @Override
    public boolean isCongested() {
        return congested;
    }

    @Override
    public int retries() {
        return Options.NONE.get(ARQProtocol.RETRIES);
    }

    @Override
    public Duration longestWait() {
        return longestWait;
    }

    private void offer(Packet packet) {
        packet.offers++;
        Host next = network.relay == null ? packet.to : network.relay;
        Message message = Message.of(packet.bytes).setFeedback(packet);
        hop.send(next.address, packet.number(), message, packet.flow, packet.index + 1L);
        // The message was only lent.
        message.setBytes(0, new byte[message.length()]);
    }

    private final class Link extends AbstractProtocol<IPv4Address> {
        final List<Packet> seen = new ArrayList<>();

        Link() {
            super(IPv4Address.TYPE);
            controls()
                    .answer(Controls.MTU, () -> network.medium.mtu)
                    .answer(Controls.TIMING, () -> network.medium.timing)
                    .answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.DEPARTURE)
                    .answer(Controls.OVERHEARS, () -> network.medium == Medium.RADIO)
                    .answer(Controls.RELATIVE_ADDRESSES, () -> network.relativeAddresses)
                    .answer(IPv4Address.TYPE.localAddress(), () -> network.relativeAddresses ? Network.SELF : address);
        }

        @Override
        protected void push(Participants<IPv4Address> ends, Message frame) {
            network.transmit(Host.this, ends.remote(), frame.copy());
        }

        void receive(Participants<IPv4Address> ends, Message frame) {
            if (ends.local().equals(address)) {
                receivers().xDemux(ends, frame);
            } else if (network.medium == Medium.RADIO) {
                receivers().overheard(ends, frame);
            }
            // The frame was only lent.
            frame.setBytes(0, new byte[frame.length()]);
        }
    }
}
