package io.pixstack.messages.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.station.Roster;
import io.pixstack.api.station.Station;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.Callsign;
import io.pixstack.ip.IPEnvelope;
import io.pixstack.ip.IPProtocol;
import io.pixstack.ip.UDPAddress;
import io.pixstack.ip.UDPHandler;
import io.pixstack.ip.UDPProtocol;
import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.PacketFormat;
import io.pixstack.messages.internal.wire.Party;
import io.pixstack.messages.internal.wire.Piece;
import io.pixstack.messages.internal.wire.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends and receives packets: by callsign on the node's AX.25 links, and in UDP everywhere. It follows the interfaces. */
final class Links implements InterfaceListener {
    /** Who is told what the links learn. */
    interface Listener {
        void received(Arrival arrival);

        /** A roster has a station that is new, is back or has changed. */
        void appeared(Station station);

        void linkCameUp();
    }

    private record Radio(Protocol<Callsign> link, @Nullable Roster roster, List<Runnable> undo) {}

    private record PacketKey(Way from, int check, int count) {}

    private static final int MAX_UNFINISHED = 64;

    private final NetworkStack stack;
    private final Context context;
    private final List<Station.Service> services;
    private final Listener listener;
    private final Map<StackInterface, Radio> radios = new LinkedHashMap<>();
    private final Map<PacketKey, SortedMap<Integer, Piece>> unfinished = new RecentMap<>(() -> MAX_UNFINISHED);
    private final UDPHandler handler = this::receiveDatagram;
    private final Counter sent;
    private final DropReason malformed;
    private final DropReason badVersion;
    private @Nullable UDPProtocol udp;
    private boolean closed;

    Links(NetworkStack stack, Context context, List<Station.Service> services, Listener listener) {
        this.stack = stack;
        this.context = context;
        this.services = services;
        this.listener = listener;
        sent = context.counter("packets-sent");
        malformed = context.dropReason("malformed");
        badVersion = context.dropReason("bad-version");
    }

    void start() {
        stack.addListener(this);
    }

    void close() {
        closed = true;
        stack.removeListener(this);
        List.copyOf(radios.keySet()).forEach(this::removed);
        if (udp != null) {
            udp.removeHandler(PacketFormat.UDP_PORT, handler);
        }
    }

    @Override
    public void added(StackInterface added) {
        Callsign.TYPE.narrow(added.link()).ifPresent(link -> {
            if (PacketFormat.PID.numberOn(link).isPresent()) {
                attach(added, link);
            }
        });
        // IP may come with the interface, after it.
        context.post(this::udp);
    }

    @Override
    public void up(StackInterface changed) {
        listener.linkCameUp();
    }

    @Override
    public void removed(StackInterface removed) {
        Radio radio = radios.remove(removed);
        if (radio != null) {
            radio.undo.forEach(Runnable::run);
        }
    }

    /** Returns UDP, if the node has it now. */
    @Nullable
    UDPProtocol udp() {
        UDPProtocol present = stack.find(IPProtocol.class).map(IPProtocol::udp).orElse(null);
        if (!closed && !Objects.equals(present, udp)) {
            udp = present;
            if (present != null) {
                present.addHandler(PacketFormat.UDP_PORT, handler);
            }
        }
        return udp;
    }

    boolean hasRadio() {
        return !radios.isEmpty();
    }

    boolean isRadio(StackInterface each) {
        return radios.containsKey(each);
    }

    /** Returns the way to a callsign on each AX.25 link that is up. */
    List<Way.Radio> radioWays(Callsign to) {
        return radios.entrySet().stream()
                .filter(radio -> radio.getKey().isUp())
                .map(radio -> new Way.Radio(radio.getKey(), radio.getValue().link, to))
                .toList();
    }

    /** Returns the stations of all the rosters. */
    List<Station> stations() {
        return radios.keySet().stream()
                .flatMap(each -> stationsOn(each).stream())
                .toList();
    }

    List<Station> stationsOn(StackInterface on) {
        Radio radio = radios.get(on);
        return radio == null || radio.roster == null ? List.of() : radio.roster.stations();
    }

    /** Returns this node's first callsign and first address. */
    Party self() {
        return new Party(
                callsigns().findFirst().orElse(null), addresses().findFirst().orElse(null));
    }

    boolean isSelf(Party party) {
        IPv4Address address = party.address();
        return party.callsign() != null
                ? callsigns().anyMatch(party.callsign()::equals)
                : address != null && (address.isLoopback() || addresses().anyMatch(address::equals));
    }

    /** Returns a way to everyone on each interface that is up. */
    Map<StackInterface, Way> broadcastWays() {
        Map<StackInterface, Way> ways = new LinkedHashMap<>();
        radioWays(Callsign.QST).forEach(way -> ways.put(way.via(), way));
        UDPProtocol present = udp();
        for (StackInterface each : stack.interfaces()) {
            if (present != null && each.isUp() && each.address().isPresent() && !isRadio(each)) {
                UDPAddress everyone = new UDPAddress(IPv4Address.BROADCAST, PacketFormat.UDP_PORT);
                ways.put(each, new Way.Datagram(present, IPv4Address.ANY, everyone, each, false));
            }
        }
        return ways;
    }

    /** Returns whether a way still leads through layers that exist. */
    boolean exists(Way way) {
        return way instanceof Way.Radio radio
                ? isRadio(radio.via())
                : ((Way.Datagram) way).udp().equals(udp());
    }

    /** Answers a message's sender by the way that it came. */
    void answer(Arrival arrival, MessageId id, Status status) {
        send(arrival.back(), Packet.of(new Packet.Receipt(id, status)));
    }

    /** Sends a packet, and returns its length. */
    int send(Way way, Packet packet) {
        return send(way, packet, null);
    }

    int send(Way way, Packet packet, TransmitFeedback.@Nullable Withdrawal withdrawal) {
        byte[] bytes = PacketFormat.write(signed(way, packet));
        if (closed || !exists(way)) {
            return bytes.length;
        }
        try (Session session = way.open()) {
            // The pieces of a flood would collide with each other's relays, so each waits until the last has spread.
            boolean flood = way instanceof Way.Radio radio && !radio.remote().isUnicast();
            int mtu = (flood ? Controls.frameMtu(session) : session.xControl(Controls.MTU)).orElse(bytes.length);
            Duration delay = Duration.ZERO;
            for (byte[] piece : Piece.cut(bytes, mtu)) {
                if (delay.isZero()) {
                    session.xPush(Message.of(piece).setFeedback(withdrawal));
                } else {
                    context.schedule(delay, () -> push(way, piece));
                }
                delay = flood ? delay.plus(LinkTiming.of(session).transit(mtu)) : delay;
            }
        }
        sent.increment();
        return bytes.length;
    }

    private void push(Way way, byte[] piece) {
        if (!closed && exists(way)) {
            try (Session session = way.open()) {
                session.xPush(Message.of(piece));
            }
        }
    }

    /** Leaves out what the link's own header says, and adds the callsign that UDP's does not. */
    private PacketFormat.Signed signed(Way way, Packet packet) {
        Callsign callsign = packet.to().callsign();
        boolean implied = callsign == null
                || (way instanceof Way.Radio radio && radio.remote().equals(callsign));
        Party to = packet.body() instanceof Packet.Deposit
                ? packet.to()
                : implied ? Party.NOBODY : new Party(callsign, null);
        return new PacketFormat.Signed(
                way instanceof Way.Radio ? null : self().callsign(), new Packet(packet.origin(), to, packet.body()));
    }

    private void attach(StackInterface on, Protocol<Callsign> link) {
        int pid = PacketFormat.PID.pid();
        Receiver<Callsign> receiver = (ends, message) -> {
            if (PacketFormat.namesAStation(ends.remote(), Callsign.TYPE)) {
                Way back = new Way.Radio(on, link, ends.remote());
                receive(
                        message,
                        Party.of(ends.remote()),
                        back,
                        on,
                        !ends.local().isUnicast());
            } else {
                malformed.drop(message);
            }
        };
        link.xOpenEnable(pid, receiver);
        List<Runnable> undo = new ArrayList<>();
        undo.add(() -> link.xOpenDisable(pid, receiver));
        Roster roster = link.xControl(Roster.QUERY).orElse(null);
        if (roster != null) {
            undo.add(roster.watch(listener::appeared));
            services.forEach(service -> undo.add(roster.offer(service)));
        }
        radios.put(on, new Radio(link, roster, undo));
    }

    private void receiveDatagram(IPEnvelope envelope, int sourcePort, Message payload) {
        UDPAddress source = new UDPAddress(envelope.source(), sourcePort);
        if (udp == null || !source.isUnicast()) {
            malformed.drop(payload);
            return;
        }
        Way back = new Way.Datagram(udp, envelope.destination(), source, null, false);
        receive(payload, Party.of(source.host()), back, envelope.ingress().orElse(null), envelope.broadcast());
    }

    private void receive(Message message, Party source, Way back, @Nullable StackInterface ingress, boolean broadcast) {
        byte[] bytes = message.toBytes();
        Optional<byte[]> whole =
                Piece.read(bytes).map(piece -> assemble(back, piece)).orElse(Optional.of(bytes));
        if (whole.isEmpty()) {
            return;
        }
        PacketFormat.Signed signed = PacketFormat.read(whole.get()).orElse(null);
        // If anything else could be broadcast, one packet would make every station answer.
        if (signed == null || (broadcast && !(signed.packet().body() instanceof Packet.Bulletin))) {
            (PacketFormat.hasOtherVersion(bytes) ? badVersion : malformed).drop(message);
        } else {
            Party sender = source.with(new Party(signed.sender(), null));
            listener.received(new Arrival(signed.packet(), sender, back, ingress, broadcast));
        }
    }

    private Optional<byte[]> assemble(Way from, Piece piece) {
        PacketKey key = new PacketKey(from, piece.check(), piece.count());
        SortedMap<Integer, Piece> pieces = unfinished.computeIfAbsent(key, unused -> new TreeMap<>());
        pieces.put(piece.index(), piece);
        if (pieces.size() < piece.count()) {
            return Optional.empty();
        }
        unfinished.remove(key);
        Optional<byte[]> whole = Piece.join(pieces.values());
        if (whole.isEmpty()) {
            malformed.count();
        }
        return whole;
    }

    private Stream<Callsign> callsigns() {
        return radios.values().stream().flatMap(radio -> radio.link.xControl(Callsign.TYPE.localAddress()).stream());
    }

    private Stream<IPv4Address> addresses() {
        return stack.interfaces().stream()
                .flatMap(each -> each.address().stream())
                .map(InterfaceAddress::address);
    }
}
