package io.pixstack.rip;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.Message;
import io.pixstack.api.RouteOrigin;
import io.pixstack.api.RouteTable;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.util.Text;
import io.pixstack.ip.IPEnvelope;
import io.pixstack.ip.IPProtocol;
import io.pixstack.ip.UDPAddress;
import io.pixstack.ip.routing.SequenceNumbers;
import io.pixstack.rip.internal.Fault;
import io.pixstack.rip.internal.RIPEntry;
import io.pixstack.rip.internal.RIPMessage;
import io.pixstack.rip.internal.RIPv2Format;
import io.pixstack.rip.internal.WireFormat;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Starts and stops RIP on each interface, and passes each received message to the table or to its interface. */
final class Speaker implements InterfaceListener, RIPTable.Listener {
    private final Context context;
    private final Settings settings;
    private final RIPTable destinations;
    private final RIPTransport transport;
    private final WireFormat format;
    private final Map<StackInterface, RIPInterface> active = new LinkedHashMap<>();
    /** The authenticators outlast an interface's going down. Otherwise a flap would let replays in. */
    private final Map<String, Authenticator> authenticators = new HashMap<>();

    private final Map<StackInterface, UpkeepWarnings> warnings = new HashMap<>();
    private final SequenceNumbers sequence;
    private final Map<StackInterface, IPv4Address> ownAddresses = new HashMap<>();
    private final Map<Fault, DropReason> faults = new EnumMap<>(Fault.class);
    private final Counter received;
    private final DropReason otherInterface;
    private final DropReason unknownSender;
    private final DropReason wrongPort;

    Speaker(Context context, IPProtocol ip, RouteTable routes, Settings settings) {
        this.context = context;
        this.settings = settings;
        destinations = new RIPTable(context, settings, routes, this);
        format = settings.dialect().format();
        sequence = new SequenceNumbers(context);
        received = context.counter("messages-received");
        otherInterface = context.dropReason("other-interface");
        unknownSender = context.dropReason("unknown-sender");
        wrongPort = context.dropReason("wrong-port");
        for (Fault fault : Fault.values()) {
            faults.put(fault, context.dropReason(Text.word(fault)));
        }
        transport = new RIPTransport(ip, settings.dialect(), this::receive);
    }

    RIPTable destinations() {
        return destinations;
    }

    @Override
    public void added(StackInterface added) {
        added.address().ifPresent(own -> ownAddresses.put(added, own.address()));
        if (settings.runsOn(added)) {
            upkeep(added);
        }
    }

    @Override
    public void removed(StackInterface removed) {
        authenticators.remove(removed.name());
        warnings.remove(removed);
        ownAddresses.remove(removed);
    }

    @Override
    public void up(StackInterface changed) {
        if (settings.runsOn(changed)) {
            transport.join(changed);
            active.put(
                    changed,
                    new RIPInterface(
                            context,
                            changed,
                            settings,
                            destinations,
                            transport,
                            format,
                            authenticator(changed),
                            upkeep(changed)));
        }
    }

    @Override
    public void goingDown(StackInterface changed) {
        Optional.ofNullable(active.get(changed)).ifPresent(RIPInterface::withdrawAll);
    }

    @Override
    public void down(StackInterface changed) {
        if (stop(changed)) {
            destinations.forget(changed);
        }
    }

    @Override
    public void addressChanging(StackInterface changed) {
        goingDown(changed);
        down(changed);
    }

    @Override
    public void addressChanged(StackInterface changed) {
        // After a refusal, this comes a second time.
        down(changed);
        warnings.remove(changed);
        ownAddresses.remove(changed);
        added(changed);
        if (changed.isUp()) {
            up(changed);
        }
    }

    @Override
    public void changed(IPv4Prefix prefix) {
        active.values().forEach(each -> each.changed(prefix));
    }

    @Override
    public void worsened() {
        active.values().forEach(RIPInterface::ask);
    }

    void close() {
        active.values().forEach(RIPInterface::withdrawAll);
        List.copyOf(active.keySet()).forEach(this::stop);
        transport.close();
        destinations.close();
    }

    private Authenticator authenticator(StackInterface via) {
        return authenticators.computeIfAbsent(
                via.name(),
                name -> new Authenticator(
                        context.forInterface(name), settings.keysOn(via), sequence, settings.timeout()));
    }

    private UpkeepWarnings upkeep(StackInterface via) {
        return warnings.computeIfAbsent(
                via,
                unused -> new UpkeepWarnings(
                        context,
                        via,
                        settings,
                        transport.overhead() + authenticator(via).overhead(),
                        destinations.prefixes().size()));
    }

    private boolean stop(StackInterface via) {
        RIPInterface stopped = active.remove(via);
        if (stopped != null) {
            stopped.close();
            transport.leave(via);
        }
        return stopped != null;
    }

    private void receive(IPEnvelope envelope, int port, Message payload) {
        StackInterface via = envelope.ingress().orElse(null);
        RIPInterface on = via == null ? null : active.get(via);
        IPv4Address from = envelope.source();
        if (via == null || on == null) {
            otherInterface.count();
            return;
        }
        // Answer only senders on the link. Otherwise anyone could forge a request that aims our whole table at a
        // victim.
        if (!via.isOnLink(from) || ownAddresses.containsValue(from)) {
            unknownSender.count();
            return;
        }
        if (!authenticator(via).accept(from, payload)) {
            return;
        }
        RIPMessage message =
                format.read(payload, fault -> requireNonNull(faults.get(fault)).count());
        if (message == null) {
            return;
        }
        received.increment();
        if (message.kind() != RIPMessage.Kind.RESPONSE) {
            on.answer(new UDPAddress(from, port), message);
        } else if (port != RIPv2Format.PORT) {
            wrongPort.count();
        } else {
            hear(via, on, from, message.entries());
        }
    }

    private void hear(StackInterface via, RIPInterface on, IPv4Address from, List<RIPEntry> entries) {
        boolean relays = on.heard(from, entries);
        if (relays && on.isRelaying()) {
            destinations.hearStation(via, from);
        }
        for (RIPEntry entry : entries) {
            if (entry.prefix().length() == 32
                    && ownAddresses.containsValue(entry.prefix().network())) {
                continue;
            }
            if (relays && Relaying.isRelayed(from, entry)) {
                // Prefer the named next hop if it is heard here. One stray packet from it is not enough: it must also
                // offer the route.
                boolean needed = !ownAddresses.containsValue(entry.nextHop())
                        && (!on.hears(entry.nextHop()) || destinations.dependsOn(entry.prefix(), from, entry.nextHop()))
                        && canAskFor(via, on, entry.prefix());
                destinations.hear(via, from, from, needed ? entry : entry.unreachable(), true);
            } else {
                hear(via, from, entry);
            }
        }
    }

    /**
     * Returns whether this router would advertise a relayed route, which is how it asks the relay to keep sending it.
     * Any other relayed route would come and go.
     */
    private boolean canAskFor(StackInterface via, RIPInterface on, IPv4Prefix prefix) {
        boolean station = prefix.length() == 32 && via.isOnLink(prefix.network());
        return (!station || on.isRelaying())
                && !settings.isPassive(via)
                && settings.advertises(RouteOrigin.RIP)
                && settings.advertises(prefix);
    }

    private void hear(StackInterface via, IPv4Address from, RIPEntry entry) {
        IPv4Address named = entry.nextHop();
        // A route whose next hop is this router is one of our own that has come back.
        InterfaceAddress own = via.address().orElseThrow();
        boolean loops = named.equals(own.address());
        boolean usable = named.isUnicast()
                && via.isOnLink(named)
                && own.broadcast()
                        .filter(all ->
                                named.equals(all) || named.equals(own.prefix().network()))
                        .isEmpty();
        destinations.hear(via, from, usable ? named : from, loops ? entry.unreachable() : entry, false);
    }
}
