package io.pixstack.api;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A named pile of link layers. It is up while it is enabled and its link has a carrier. */
public final class StackInterface {
    private final String name;
    private final @Nullable InterfaceAddress address;
    private final List<Protocol<?>> layers;
    private final RouteTable routes;
    private final RouteTable.Source connected;
    private final List<InterfaceListener> listeners;
    private final Runnable stopWatching;
    private boolean enabled;
    private boolean carrier;
    private boolean up;
    private boolean detached;

    StackInterface(
            String name,
            @Nullable InterfaceAddress address,
            List<? extends Protocol<?>> layers,
            RouteTable routes,
            List<InterfaceListener> listeners) {
        this.name = name;
        this.address = address;
        this.layers = List.copyOf(layers);
        this.routes = routes;
        this.listeners = listeners;
        carrier = link().xControl(Controls.CARRIER).orElse(true);
        connected = routes.newSource(RouteOrigin.CONNECTED);
        if (address != null) {
            connected.offer(address.prefix(), null, this, 0);
        }
        stopWatching = watchCarrier(link());
    }

    public String name() {
        return name;
    }

    public Optional<InterfaceAddress> address() {
        return Optional.ofNullable(address);
    }

    /** Returns the layers, bottom first. */
    public List<Protocol<?>> layers() {
        return layers;
    }

    /** Returns the top layer, on which network protocols sit. */
    public Protocol<?> link() {
        return layers.get(layers.size() - 1);
    }

    /** Returns whether an address is reached through this interface with no gateway. */
    public boolean isOnLink(IPv4Address other) {
        return address != null && address.prefix().contains(other);
    }

    public boolean isUp() {
        return up;
    }

    /** Returns whether the operator wants it up. */
    public boolean isEnabled() {
        return enabled;
    }

    /** Enables or disables it. An interface that has been removed from its stack stays down. */
    public void setEnabled(boolean enabled) {
        if (detached) {
            return;
        }
        if (up && !enabled) {
            listeners.forEach(listener -> listener.goingDown(this));
        }
        this.enabled = enabled;
        link().xControl(Controls.SET_ENABLED.with(enabled));
        update();
    }

    @Override
    public String toString() {
        return name;
    }

    void detach() {
        detached = true;
        stopWatching.run();
        connected.close();
    }

    private <A extends Address> Runnable watchCarrier(Protocol<A> link) {
        Receiver<A> watcher = new Receiver<>() {
            @Override
            public void xDemux(Participants<A> participants, Message message) {
                throw new IllegalStateException("no message has the number " + Protocol.NO_TRAFFIC);
            }

            @Override
            public void carrierChanged(boolean present) {
                carrier = present;
                update();
            }
        };
        link.xOpenEnable(Protocol.NO_TRAFFIC, watcher);
        return () -> link.xOpenDisable(Protocol.NO_TRAFFIC, watcher);
    }

    private void update() {
        if (up != (enabled && carrier)) {
            up = !up;
            routes.reconsider(this);
            for (InterfaceListener listener : listeners) {
                if (up) {
                    listener.up(this);
                } else {
                    listener.down(this);
                }
            }
        }
    }
}
