package io.pixstack.ax25.internal;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.device.Device;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives a real TNC the frames of one burst in one write. A TNC that keys up at once may otherwise run out of frames while
 * the next is being made, and need a second key-up for the rest.
 */
public final class GatheringDevice implements Device {
    private final Device tnc;
    private final Timer afterEvent;
    private @Nullable Message gathered;

    public GatheringDevice(Context context, Device tnc) {
        this.tnc = tnc;
        afterEvent = context.timer(this::flush);
    }

    @Override
    public void send(int peer, Message frame) {
        if (gathered != null) {
            gathered.append(frame.toBytes());
        } else if (frame.access() == ChannelAccess.ORDINARY) {
            tnc.send(peer, frame);
        } else {
            gathered = frame.copy();
            afterEvent.start(Duration.ZERO);
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return tnc.xControl(control);
    }

    @Override
    public void close() {
        afterEvent.cancel();
        flush();
        tnc.close();
    }

    private void flush() {
        Message burst = gathered;
        gathered = null;
        if (burst != null) {
            tnc.send(ONLY_PEER, burst);
        }
    }
}
