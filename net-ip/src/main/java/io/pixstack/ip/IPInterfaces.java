package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.Route;
import io.pixstack.api.RouteTable;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The interfaces that have an address, and the choice among them. Its lookups allocate nothing. */
final class IPInterfaces implements InterfaceListener {
    private final Context context;

    /** A view of the stack's interfaces, whose order a reload can change. */
    private final List<StackInterface> order;

    private final RouteTable routes;
    private final IPInterface.Listener listener;
    private final List<IPInterface<?>> attached = new ArrayList<>();

    IPInterfaces(Context context, List<StackInterface> order, RouteTable routes, IPInterface.Listener listener) {
        this.context = context;
        this.order = order;
        this.routes = routes;
        this.listener = listener;
    }

    List<IPInterface<?>> all() {
        return attached.stream()
                .sorted(Comparator.comparingInt(each -> order.indexOf(each.owner())))
                .toList();
    }

    @Nullable
    IPInterface<?> find(StackInterface owner) {
        for (int i = 0; i < attached.size(); i++) {
            if (attached.get(i).owner().equals(owner)) {
                return attached.get(i);
            }
        }
        return null;
    }

    IPInterface<?> require(StackInterface owner) {
        IPInterface<?> found = find(owner);
        if (found == null) {
            throw new BadInputException("interface " + Text.quote(owner.name()) + " carries no IP; give it an address");
        }
        return found;
    }

    /** Returns whether an address is that of any interface, up or down. */
    boolean isOwn(int address) {
        for (int i = 0; i < attached.size(); i++) {
            if (attached.get(i).address() == address) {
                return true;
            }
        }
        return false;
    }

    /** Returns the mesh of the interface that has an address, if there is one. */
    @Nullable
    MeshInterface meshAt(int address) {
        for (int i = 0; i < attached.size(); i++) {
            if (attached.get(i).address() == address) {
                return attached.get(i).mesh();
            }
        }
        return null;
    }

    /** Returns whether packets to an address stay in this node. */
    boolean isLocal(int address) {
        return isOwn(address) || Addresses.isLoopback(address);
    }

    /** Returns whether an address is the limited broadcast address, or that of an attached subnet. */
    boolean isBroadcast(int address) {
        for (int i = 0; i < attached.size(); i++) {
            if (attached.get(i).subnetBroadcast() == address) {
                return true;
            }
        }
        return address == Addresses.BROADCAST;
    }

    /** Returns whether an address names one node, this or another. */
    boolean isHost(int address) {
        return Addresses.isLoopback(address) || (Addresses.isRoutable(address) && !isBroadcast(address));
    }

    /** Returns the address by which the node is known: that of its first interface. */
    int firstAddress() {
        for (int i = 0; i < order.size(); i++) {
            IPInterface<?> each = find(order.get(i));
            if (each != null) {
                return each.address();
            }
        }
        return Addresses.LOCALHOST;
    }

    /**
     * Returns the interface by which this node's own packets leave, or null if there is none. No route leads to the
     * limited broadcast address or a group, so those go by the interface that has the source address, or the first.
     */
    @Nullable
    IPInterface<?> egress(int source, int destination) {
        if (destination != Addresses.BROADCAST && !Addresses.isMulticast(destination)) {
            Route route = routes.lookup(destination);
            return route == null || isLocal(destination) ? null : find(route.via());
        }
        boolean bound = isOwn(source);
        for (int i = 0; i < order.size(); i++) {
            IPInterface<?> each = find(order.get(i));
            if (each != null && each.owner().isUp() && (!bound || each.address() == source)) {
                return each;
            }
        }
        return null;
    }

    /** Returns the neighbour that takes this node's packets for a destination. */
    int nextHop(int destination) {
        Route route = Addresses.isRoutable(destination) ? routes.lookup(destination) : null;
        return route == null ? destination : nextHop(route, destination);
    }

    static int nextHop(Route route, int destination) {
        IPv4Address gateway = route.gateway();
        return gateway == null ? destination : gateway.bits();
    }

    @Override
    public void added(StackInterface added) {
        try {
            added.address()
                    .ifPresent(own -> attached.add(new IPInterface<>(context, added, own, added.link(), listener)));
        } catch (BadInputException e) {
            throw new BadInputException(
                    "interface " + Text.quote(added.name()) + " cannot carry IP: " + e.getMessage());
        }
    }

    @Override
    public void addressChanged(StackInterface changed) {
        IPInterface<?> found = find(changed);
        if (changed.address().isEmpty()) {
            removed(changed);
        } else if (found != null) {
            found.setAddress(changed.address().get());
        } else {
            added(changed);
            require(changed).setUp(changed.isUp());
        }
    }

    @Override
    public void up(StackInterface changed) {
        Optional.ofNullable(find(changed)).ifPresent(found -> found.setUp(true));
    }

    @Override
    public void down(StackInterface changed) {
        Optional.ofNullable(find(changed)).ifPresent(found -> found.setUp(false));
    }

    @Override
    public void removed(StackInterface removed) {
        IPInterface<?> found = find(removed);
        if (found != null) {
            attached.remove(found);
            found.close();
        }
    }

    void close() {
        all().forEach(each -> removed(each.owner()));
    }
}
