package io.pixstack.ax25.internal;

import io.pixstack.api.Protocol;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.ax25.KISSProtocol;
import java.util.List;

/** The {@code kiss} layer of node files. */
public final class KISSProvider implements LayerProvider {
    @Override
    public String name() {
        return "kiss";
    }

    @Override
    public String summary() {
        return "A radio modem (TNC) on a serial port or over TCP.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(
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
                KISSProtocol.ACKMODE);
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        setup.requireBottom();
        return new KISSProtocol(setup.context(), setup.options());
    }
}
