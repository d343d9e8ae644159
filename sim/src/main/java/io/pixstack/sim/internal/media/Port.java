package io.pixstack.sim.internal.media;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Control;
import io.pixstack.api.Environment;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Trace;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The place where one interface of one node meets a medium. */
public abstract sealed class Port permits RadioPort, WiFiPort, WirePort {
    final VirtualTime time;
    final MediumObserver observer;
    final List<Reach> reaches = new ArrayList<>();

    /** The field that it is on, if it is on one, and its number there. */
    @Nullable
    Field field;

    int place;

    private final Map<Port, Reach> reachByReceiver = new HashMap<>();
    private final String node;
    private final String interfaceName;
    private final DeviceSpec spec;
    private @Nullable Attachment attached;

    Port(String node, String interfaceName, DeviceSpec spec, VirtualTime time, MediumObserver observer) {
        this.node = node;
        this.interfaceName = interfaceName;
        this.spec = spec;
        this.time = time;
        this.observer = observer;
    }

    public final String node() {
        return node;
    }

    public final String interfaceName() {
        return interfaceName;
    }

    /** Returns the device that this port stands in for. */
    public final DeviceSpec spec() {
        return spec;
    }

    /** Returns the kind of medium, such as {@code radio}. Only ports of one kind can be linked. */
    public abstract String medium();

    /** Returns the link type of its frames in a capture file. */
    public abstract int captureLinkType();

    /** Returns whether one of its frames is for every station that hears it. */
    public abstract boolean isBroadcast(Message frame);

    /** Returns whether a link, cut or not, leads from this port to the other, or the two are on a field and of one kind. */
    public final boolean reaches(Port other) {
        return (field != null
                        && other.field != null
                        && other != this
                        && other.medium().equals(medium()))
                || reachByReceiver.containsKey(other);
    }

    final void addReach(Reach reach) {
        reaches.add(reach);
        reachByReceiver.put(reach.receiver, reach);
    }

    final @Nullable Reach reachTo(@Nullable Port receiver) {
        return reachByReceiver.get(receiver);
    }

    /** Returns what keeps this port from talking to the others on one of its links, each with its cure. */
    public List<String> mismatches(List<Port> link) {
        return List.of();
    }

    /** Cuts the power: waiting frames are lost, and the port is silent and deaf until a device is opened on it again. */
    public final void powerOff() {
        attached = null;
        reset();
    }

    @Override
    public final String toString() {
        return node + ":" + interfaceName;
    }

    /** Learns that a link, in either direction, joins this port to another of its kind. */
    void joined(Port other) {}

    /** Takes what the stack sends. The message is borrowed. */
    abstract void fromHost(int peer, Message data);

    /** Loses the waiting frames, and forgets what the host has set. */
    abstract void reset();

    final Device open(DeviceListener listener) {
        Attachment attachment = new Attachment(listener);
        attached = attachment;
        after(0, () -> {
            if (attached == attachment) {
                listener.carrierChanged(true);
            }
        });
        return attachment;
    }

    /** Hands the stack a view of {@code data}, which is {@code frame} as this kind of device presents it. */
    final void toHost(Message frame, Message data) {
        toHost(Device.ONLY_PEER, frame, data);
    }

    final void toHost(int peer, Message frame, Message data) {
        if (attached == null) {
            observer.lost(this, frame, Loss.STOPPED);
            return;
        }
        Trace trace = frame.trace();
        Message view = withoutSendersMarks(data);
        attached.listener.received(peer, view.setTrace(trace == null ? null : observer.arriving(this, trace)));
    }

    /** Hands the stack a frame for another station, or the device's own news. No packet goes on from here, so it has no trace. */
    final void showHost(Message frame) {
        if (attached != null) {
            attached.listener.received(
                    Device.ONLY_PEER, withoutSendersMarks(frame).setTrace(null));
        }
    }

    final boolean isOn() {
        return attached != null;
    }

    /** Answers what the stack asks of its device. */
    <R> Optional<R> control(Control<R> control) {
        return Optional.empty();
    }

    final Environment.Scheduled after(long nanos, Runnable task) {
        return time.schedule(Duration.ofNanos(nanos), task);
    }

    private static Message withoutSendersMarks(Message frame) {
        return frame.view()
                .setPriority(Priority.DATA)
                .setAccess(ChannelAccess.ORDINARY)
                .setFeedback(null);
    }

    private final class Attachment implements Device {
        private final DeviceListener listener;

        Attachment(DeviceListener listener) {
            this.listener = listener;
        }

        @Override
        public void send(int peer, Message frame) {
            if (attached == this) {
                fromHost(peer, frame);
            } else {
                observer.lost(Port.this, frame, Loss.STOPPED);
            }
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return control(control);
        }

        @Override
        public void close() {
            if (attached == this) {
                attached = null;
            }
        }
    }
}
