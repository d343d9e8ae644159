package io.pixstack.api;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A named pile of link layers. It is up while it is enabled and its link has a carrier. */
public final class StackInterface {
    private final String name;
    private final BiFunction<IPv4Prefix, Protocol<?>, AutoAddress> choosers;
    private final List<Protocol<?>> layers;
    private final RouteTable routes;
    private final RouteTable.Source connected;
    private final List<InterfaceListener> listeners;
    private final Runnable stopWatching;
    private @Nullable InterfaceAddress address;
    private @Nullable AutoAddress auto;
    private boolean enabled;
    private boolean carrier;
    private boolean up;
    private boolean detached;

    StackInterface(
            String name,
            @Nullable InterfaceAddress address,
            List<? extends Protocol<?>> layers,
            RouteTable routes,
            List<InterfaceListener> listeners,
            BiFunction<IPv4Prefix, Protocol<?>, AutoAddress> choosers) {
        this.name = name;
        this.choosers = choosers;
        this.layers = List.copyOf(layers);
        this.routes = routes;
        this.listeners = listeners;
        auto = chooserFor(address);
        carrier = link().xControl(Controls.CARRIER).orElse(true);
        connected = routes.newSource(RouteOrigin.CONNECTED);
        assign(auto == null ? address : auto.initial());
        stopWatching = watchCarrier(link());
    }

    public String name() {
        return name;
    }

    /** Returns its address now. That can change, so ask each time, or follow {@link InterfaceListener#addressChanged}. */
    public Optional<InterfaceAddress> address() {
        return Optional.ofNullable(address);
    }

    /** Returns whether its address was asked for as {@link InterfaceAddress#auto}, and so gives way in a clash. */
    public boolean hasAutoAddress() {
        return auto != null;
    }

    /**
     * Changes the address while the layers run on. IP, TCP, RIP, OSPF and static routes follow. A node makes anew
     * each protocol that holds the address; in a stack that a program assembled, the program must.
     *
     * @param wanted a fixed address, an {@link InterfaceAddress#auto} one, or null for none
     * @throws BadInputException if the link cannot have it; the interface then keeps its old one
     */
    public void setAddress(@Nullable InterfaceAddress wanted) {
        if (auto != null && wanted != null && wanted.isAuto() && wanted.prefix().equals(auto.prefix())) {
            return;
        }
        AutoAddress chooser = chooserFor(wanted);
        change(chooser == null ? wanted : chooser.initial(), chooser);
    }

    /**
     * Gives up an automatic address for another, which is kept across restarts.
     *
     * @param taken the addresses that other stations are known to have
     * @return false if the address is fixed, or no other is free
     */
    public boolean moveAddress(Predicate<IPv4Address> taken) {
        AutoAddress chooser = auto;
        if (chooser == null) {
            return false;
        }
        Optional<InterfaceAddress> next =
                chooser.another(taken.or(requireNonNull(address).address()::equals));
        next.ifPresent(chosen -> {
            change(chosen, chooser);
            chooser.remember(chosen);
        });
        return next.isPresent();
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

    private @Nullable AutoAddress chooserFor(@Nullable InterfaceAddress wanted) {
        return wanted != null && wanted.isAuto() ? choosers.apply(wanted.prefix(), link()) : null;
    }

    private void change(@Nullable InterfaceAddress next, @Nullable AutoAddress chooser) {
        InterfaceAddress former = address;
        AutoAddress formerChooser = auto;
        if (detached || (Objects.equals(next, former) && Objects.equals(chooser, formerChooser))) {
            return;
        }
        listeners.forEach(listener -> listener.addressChanging(this));
        try {
            announce(next, chooser);
        } catch (RuntimeException refusal) {
            announce(former, formerChooser);
            throw refusal;
        }
    }

    private void announce(@Nullable InterfaceAddress next, @Nullable AutoAddress chooser) {
        auto = chooser;
        assign(next);
        listeners.forEach(listener -> listener.addressChanged(this));
    }

    private void assign(@Nullable InterfaceAddress next) {
        InterfaceAddress former = address;
        address = next;
        if (former != null && (next == null || !next.prefix().equals(former.prefix()))) {
            connected.withdraw(former.prefix());
        }
        if (next != null) {
            connected.offer(next.prefix(), null, this, 0);
        }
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
