package io.pixstack.linkstate;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import io.pixstack.ip.IPEnvelope;
import io.pixstack.ip.IPHandler;
import io.pixstack.ip.IPProtocol;
import io.pixstack.ip.routing.SequenceNumbers;
import io.pixstack.linkstate.internal.PacketFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** This router's state for the area, which all its interfaces share. */
final class Area implements InterfaceListener {
    final Context context;
    final IPProtocol ip;
    final Settings settings;
    final int routerId;
    final SequenceNumbers signatureNumbers;
    final Database database;
    final Flooding flooding;
    final Ageing ageing;
    final LSAOrigination origination;
    final Redistribution redistribution;
    final SPFScheduler spf;

    /** The interfaces that are up. */
    final List<OSPFInterface> interfaces = new ArrayList<>();

    private final NetworkStack stack;
    private final Map<StackInterface, UpkeepWarnings> warnings = new HashMap<>();
    private final IPHandler handler = this::receive;
    private final DropReason otherInterface;

    Area(NetworkStack stack, IPProtocol ip, Settings settings) {
        this.stack = stack;
        this.context = stack.context().forLayer("ospf");
        this.ip = ip;
        this.settings = settings;
        this.routerId = settings.routerId;
        signatureNumbers = new SequenceNumbers(context);
        otherInterface = context.dropReason("other-interface");
        database = new Database(context, settings.options.get(OSPFProtocol.MAX_LSAS));
        flooding = new Flooding(this);
        ageing = new Ageing(this);
        origination = new LSAOrigination(this);
        spf = new SPFScheduler(this, stack.routes());
        redistribution = new Redistribution(this, stack.routes());
        ip.addHandler(PacketFormat.IP_PROTOCOL, handler);
    }

    @Override
    public void added(StackInterface added) {
        if (settings.runsOn(added)) {
            upkeep(added);
        }
    }

    @Override
    public void removed(StackInterface removed) {
        warnings.remove(removed);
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
        if (changed.isUp()) {
            up(changed);
        }
    }

    /** Returns an interface's warnings, which outlast its going down so that each is given once. */
    UpkeepWarnings upkeep(StackInterface via) {
        return warnings.computeIfAbsent(via, unused -> new UpkeepWarnings(context, via, settings.of(via)));
    }

    @Override
    public void up(StackInterface changed) {
        if (settings.runsOn(changed) && find(changed) == null) {
            OSPFInterface link = new OSPFInterface(this, changed, settings.of(changed));
            interfaces.add(link);
            link.start();
            linksChanged();
        }
    }

    @Override
    public void goingDown(StackInterface changed) {
        OSPFInterface link = find(changed);
        if (link != null) {
            link.hellos.sayGoodbye();
        }
    }

    @Override
    public void down(StackInterface changed) {
        OSPFInterface link = find(changed);
        if (link != null) {
            interfaces.remove(link);
            link.close();
            linksChanged();
        }
    }

    /** Starts to look for neighbours on an interface that was passive or left out. */
    void runOn(StackInterface via) {
        if (via.address().isEmpty()) {
            throw new BadInputException(
                    Text.quote(via.name()) + " has no address, which OSPF needs; give it one in the node file");
        }
        OSPFInterface link = find(via);
        if (link != null && link.settings.passive()) {
            down(via);
            warnings.remove(via);
        }
        settings.added.add(via.name());
        if (via.isUp()) {
            up(via);
            redistribution.reviewAll();
        }
    }

    /** Called when an interface or an adjacency has come or gone. */
    void linksChanged() {
        origination.linksChanged();
        spf.schedule();
    }

    boolean isOwnAddress(int address) {
        return stack.interfaces().stream()
                .flatMap(each -> each.address().stream())
                .anyMatch(own -> own.address().bits() == address);
    }

    boolean isAnyExchanging() {
        return interfaces.stream().flatMap(link -> link.neighbors().stream()).anyMatch(OSPFNeighbor::isExchanging);
    }

    void close() {
        ip.removeHandler(PacketFormat.IP_PROTOCOL, handler);
        interfaces.forEach(link -> link.hellos.sayGoodbye());
        interfaces.forEach(OSPFInterface::close);
        interfaces.clear();
        redistribution.close();
        origination.close();
        ageing.close();
        spf.close();
    }

    private void receive(IPEnvelope envelope, Message packet) {
        OSPFInterface link = envelope.ingress().map(this::find).orElse(null);
        if (link == null || link.settings.passive()) {
            otherInterface.drop(packet);
        } else {
            link.input.receive(envelope, packet);
        }
    }

    private @Nullable OSPFInterface find(StackInterface via) {
        for (OSPFInterface link : interfaces) {
            if (link.via.equals(via)) {
                return link;
            }
        }
        return null;
    }
}
