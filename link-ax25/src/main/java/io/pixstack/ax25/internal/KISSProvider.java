package io.pixstack.ax25.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;

import io.pixstack.api.Protocol;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.ax25.KISSProtocol;
import java.util.List;

/** The {@code kiss} layer of node files. */
public final class KISSProvider extends AbstractProvider implements LayerProvider {
    public KISSProvider() {
        super(
                "kiss",
                "A radio modem (TNC) on a serial port or over TCP.",
                List.of(
                        KISSProtocol.SERIAL,
                        KISSProtocol.TCP,
                        KISSProtocol.SPEED,
                        KISSProtocol.RTS_CTS,
                        KISSProtocol.STARTUP,
                        KISSProtocol.STARTUP_DELAY,
                        KISSProtocol.SHUTDOWN,
                        KISSProtocol.CHECKSUM,
                        KISSProtocol.AIR_RATE,
                        KISSProtocol.PORT,
                        KISSProtocol.TXDELAY,
                        KISSProtocol.PERSIST,
                        KISSProtocol.SLOTTIME,
                        KISSProtocol.TXTAIL,
                        KISSProtocol.BUFFER,
                        KISSProtocol.QUEUE,
                        KISSProtocol.MAX_WAIT,
                        KISSProtocol.MAX_BURST,
                        KISSProtocol.ACKMODE));
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("kiss")
                .common("disabled", "no-receiver")
                .add("no-tnc", NO, "The TNC was unplugged or not connected.")
                .add("queue-full", NO, "The queue for the TNC was full. More is offered than the channel carries.")
                .add("stale", NO, "It waited longer than `max-wait`. More is offered than the channel carries.")
                .add("too-long", NO, "It exceeds `buffer`, or is so long once escaped that Dire Wolf might cut it.")
                .add("tnc-not-reading", NO, "The TNC takes no bytes. Check `rts-cts` and the cable.")
                .add(
                        "noise",
                        SOMETIMES,
                        "Bytes came before the first frame. If that lasts, check `speed`, and that the TNC is in KISS mode.")
                .add("bad-escape", SOMETIMES, "A frame from the TNC was wrongly escaped. If that lasts, check `speed`.")
                .add("oversized", SOMETIMES, "A frame from the TNC was too long. If that lasts, check `speed`.")
                .add("empty", SOMETIMES, "A frame from the TNC had no content.")
                .add("truncated", NO, "The connection to the TNC ended inside a frame.")
                .add("other-port", SOMETIMES, "It is for a port of the TNC that no interface uses. Check `port`.")
                .add("bad-checksum", NO, "It was damaged on the line from the TNC, or `checksum` is wrong.")
                .add("not-data", SOMETIMES, "The TNC sent a KISS command.")
                .add("unknown-tag", SOMETIMES, "An ACKMODE echo came late or twice, or was damaged.")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        setup.requireBottom();
        return new KISSProtocol(setup.context(), setup.options());
    }
}
