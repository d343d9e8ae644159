package io.pixstack.ethernet.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.util.Text;
import io.pixstack.driver.Reconnector;
import io.pixstack.ethernet.MACAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A real adapter, under either driver: follows its carrier, reopens it when it comes back, and reads it in turns. */
final class EthernetDevice implements Device {
    /** It polls because some hosts announce no changes, and Linux may announce a lost carrier a second late. */
    private static final Duration POLL = Duration.ofMillis(250);

    /** A failed attempt to open holds up the stack's thread, and pcap4j never frees the handle that it was for. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    private static final long LONGEST_RUN_NANOS = 1_000_000;

    private final DriverSetup setup;
    private final Context context;
    private final Adapters adapters;
    private final Attachment.Opener opener;
    private final ControlTable controls = new ControlTable();
    private final Timer poll;
    private final Reconnector reconnector;
    private Adapter adapter;
    private @Nullable Reader reader;
    private Set<MACAddress> groups = Set.of();

    private boolean carrier;
    private boolean closed;

    private EthernetDevice(DriverSetup setup, Adapters adapters, Attachment.Opener opener, Adapter adapter) {
        this.setup = setup;
        this.context = setup.context();
        this.adapters = adapters;
        this.opener = opener;
        this.adapter = adapter;
        poll = context.timer(this::check);
        reconnector = new Reconnector(context, POLL, LONGEST_WAIT, this::check);
        controls.answer(Controls.MTU, () -> this.adapter.mtu())
                .answer(Controls.OFFLOADS, opener::offloads)
                .answer(DeviceControls.ADDRESS, setup::own)
                .handle(DeviceControls.SET_GROUPS, this::setGroups);
    }

    static Device open(DriverSetup setup, Adapters adapters, Attachment.Opener opener) {
        Runnable undo = adapters::close;
        try {
            Optional<Adapter> found = adapters.find(setup.name());
            Adapter adapter = found.filter(Adapter::ethernet)
                    .orElseThrow(() -> unusable(setup.name(), found.isPresent(), adapters.names()));
            adapters.requirePermission();
            EthernetDevice device = new EthernetDevice(setup, adapters, opener, adapter);
            undo = device::close;
            if (adapter.up()) {
                device.attach();
            }
            adapters.watch(setup, device::check);
            device.poll.start(Duration.ZERO);
            return device;
        } catch (RuntimeException | Error e) {
            undo.run();
            throw e;
        }
    }

    @Override
    public void send(int peer, Message frame) {
        if (reader == null) {
            setup.counters().sendError.drop(frame);
        } else {
            reader.attachment.send(frame);
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            poll.cancel();
            reconnector.reset();
            detach();
            adapters.close();
        }
    }

    private static DeviceException unusable(String name, boolean exists, List<String> others) {
        return new DeviceException((exists
                        ? Text.quote(name) + " is not an Ethernet device"
                        : "there is no network device " + Text.quote(name))
                + (others.isEmpty()
                        ? "; this host has no Ethernet device, so attach one"
                        : "; set 'device' to one of " + Text.escape(String.join(", ", others))));
    }

    private int setGroups(Set<MACAddress> wanted) {
        groups = wanted;
        if (reader != null) {
            reader.attachment.setGroups(groups);
        }
        return groups.size();
    }

    private void check() {
        if (closed) {
            return;
        }
        poll.start(POLL);
        Adapter now = adapters.find(setup.name()).filter(Adapter::ethernet).orElse(null);
        if (now == null || !now.up() || now.index() != adapter.index()) {
            reconnector.reset();
        }
        if (now == null || !now.up()) {
            detach();
            setCarrier(false);
            warn(
                    now == null
                            ? "{} has gone; waiting for it to come back"
                            : "{} is down; bring it up, as with 'ip link set " + Text.escape(setup.name()) + " up'");
            return;
        }
        // The layers above read the MTU when the carrier comes, so a new MTU is a new start.
        if (now.index() != adapter.index()
                || now.mtu() != adapter.mtu()
                || (reader != null && reader.attachment.isBroken())) {
            detach();
            setCarrier(false);
        }
        adapter = now;
        if (reconnector.isWaiting()) {
            return;
        }
        try {
            (reader == null ? attach() : reader.attachment).countLosses();
        } catch (DeviceException e) {
            warn("{} cannot be opened again yet: " + e.getMessage());
            reconnector.tryLater();
            return;
        }
        reconnector.reset();
        setCarrier(now.carrier());
        if (now.onlyAddress() != null && !setup.own().equals(now.onlyAddress())) {
            warn("{} is a macvlan, which receives only for its own address, " + now.onlyAddress()
                    + "; remove 'mac' and restart, or run 'ip link set " + Text.escape(setup.name()) + " address "
                    + setup.own() + "'");
        } else if (!now.carrier()) {
            warn("{} has no carrier; check its cable and the other end");
        } else if (reconnector.hasWarned()) {
            reconnector.clearWarning();
            context.note("{} works again", setup.name());
        }
    }

    private Attachment attach() {
        reader = new Reader();
        reader.attachment.setGroups(groups);
        return reader.attachment;
    }

    private void detach() {
        if (reader != null) {
            reader.attachment.close();
            reader = null;
        }
    }

    private void setCarrier(boolean present) {
        if (carrier != present) {
            carrier = present;
            setup.listener().carrierChanged(present);
        }
    }

    private void warn(String template) {
        reconnector.warn(template, setup.name());
    }

    /** Takes one attachment's frames, a turn at a time. */
    private final class Reader implements Runnable {
        private final Runnable turn = this::turn;
        private final Attachment attachment = opener.open(adapter, () -> setup.execute(this));
        private long lastPause = context.nanoTime();

        /**
         * An event loop serves its timers and sockets only when it runs out of tasks, so a long run is broken by a
         * timer.
         */
        @Override
        public void run() {
            long now = context.nanoTime();
            if (now - lastPause > LONGEST_RUN_NANOS) {
                lastPause = now;
                context.post(turn);
            } else {
                turn();
            }
        }

        private void turn() {
            if (reader != this) {
                return;
            }
            // An attachment wakes nobody until it has been emptied, so one that throws must get another turn.
            boolean again = true;
            try {
                again = attachment.receive();
            } finally {
                if (again) {
                    setup.execute(this);
                }
            }
            if (!again && attachment.isBroken()) {
                detach();
                setCarrier(false);
            }
        }
    }
}
