package io.pixstack.ax25.internal;

import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.Table;
import io.pixstack.ax25.AX25Protocol;
import java.util.List;

/** The {@code ax25} layer of node files. */
public final class AX25Provider implements LayerProvider {
    @Override
    public String name() {
        return "ax25";
    }

    @Override
    public String summary() {
        return "AX.25 UI frames between callsigns.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(AX25Protocol.CALLSIGN, AX25Protocol.MTU, AX25Protocol.VIA, AX25Protocol.DIGIPEAT);
    }

    @Override
    public List<Table> tables() {
        return List.of(AX25Protocol.HEARD);
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new AX25Protocol(setup.context(), setup.below(NoAddress.TYPE, "kiss"), setup.options());
    }
}
