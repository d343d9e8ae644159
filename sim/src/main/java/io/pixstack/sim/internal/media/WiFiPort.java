package io.pixstack.sim.internal.media;

import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.VirtualTime;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** An 802.11 adapter in ad hoc mode. To its host it is an Ethernet. */
final class WiFiPort extends Port {
    final long address;
    final Transceiver transceiver;
    final Audience audience;
    final Exchange exchange;

    private final WiFiSettings settings;
    private final InterfaceQueue queue;
    private final ControlTable controls = new ControlTable();

    WiFiPort(
            String node,
            String interfaceName,
            DeviceSpec.Ethernet adapter,
            Field field,
            VirtualTime time,
            MediumObserver observer,
            RandomGenerator random) {
        super(node, interfaceName, adapter, time, observer);
        address = adapter.address();
        settings = field.wifi;
        DSSS times = new DSSS(settings);
        transceiver = new Transceiver(this);
        audience = new Audience(transceiver, field, times.eifs);
        exchange = new Exchange(this, transceiver, times, random);
        queue = new InterfaceQueue(settings.queue(), settings.reportsDelivery(), this::discardIfWithdrawn);
        controls.answer(Controls.OVERHEARS, settings::overhears);
        // Otherwise it is driven as a real adapter is, and passes for a wire.
        if (settings.reportsDelivery()) {
            controls.answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.DELIVERY)
                    .answer(Controls.TIMING, () -> times.timing(Exchange.LEAST_WINDOW));
        }
    }

    /** Returns whether a frame is no longer wanted. Its sender is told, since it may keep the packet until a report comes. */
    boolean discardIfWithdrawn(Message frame) {
        TransmitFeedback feedback = frame.feedback();
        boolean withdrawn = feedback != null && feedback.isWithdrawn();
        if (withdrawn) {
            reportDropped(frame);
        }
        return withdrawn;
    }

    private void reportDropped(Message frame) {
        TransmitFeedback feedback = frame.feedback();
        if (feedback != null) {
            after(0, () -> feedback.report(TransmitFeedback.Outcome.DROPPED));
        }
    }

    @Override
    public String medium() {
        return "wifi";
    }

    @Override
    public int captureLinkType() {
        return EthernetPort.LINKTYPE_ETHERNET;
    }

    @Override
    public boolean isBroadcast(Message frame) {
        return EthernetPort.isForGroup(frame);
    }

    @Override
    <R> Optional<R> control(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    void fromHost(int peer, Message data) {
        Message refused = queue.add(data.copy().finishChecksum());
        if (refused != null) {
            observer.lost(this, refused, Loss.BUFFER_FULL);
            reportDropped(refused);
        }
        sendNext();
    }

    @Override
    void reset() {
        exchange.abandon();
        for (Message frame = queue.poll(); frame != null; frame = queue.poll()) {
            observer.lost(this, frame, Loss.STOPPED);
        }
    }

    void sendNext() {
        while (exchange.isIdle()) {
            Message frame = queue.poll();
            if (frame == null) {
                return;
            }
            if (!discardIfWithdrawn(frame)) {
                exchange.start(frame);
            }
        }
    }

    /** Hands a data frame that began at {@code start}, and has just ended, to the stations that read it. */
    void deliver(Message frame, long start, @Nullable WiFiPort addressee, boolean repeat) {
        boolean broadcast = isBroadcast(frame);
        for (int i = 0; i < audience.inRange.size; i++) {
            Transceiver station = audience.inRange.stations[i];
            WiFiPort receiver = station.port;
            if (!station.hasRead(transceiver)) {
                if (broadcast || receiver.address == EthernetPort.destination(frame)) {
                    observer.lost(receiver, frame, station.hasSentSince(start) ? Loss.DEAF : Loss.COLLISION);
                }
            } else if (broadcast || (receiver.equals(addressee) && !repeat)) {
                receiver.toHost(frame, frame);
            } else if (settings.overhears() && !receiver.equals(addressee)) {
                receiver.showHost(frame);
            }
        }
    }
}
