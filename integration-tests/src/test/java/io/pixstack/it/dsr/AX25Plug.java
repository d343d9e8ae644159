package io.pixstack.it.dsr;

import io.pixstack.api.Controls;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.AX25DSRModule;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.Callsign;
import java.util.List;

final class AX25Plug implements Plug<Callsign> {
    @Override
    public Callsign address(int node) {
        return Callsign.parse("N0CALL-" + node);
    }

    @Override
    public Callsign broadcast() {
        return Callsign.QST;
    }

    @Override
    public Built<Callsign> build(NetworkStack stack, int node, Protocol<NoAddress> link, Options options) {
        AX25Protocol ax25 =
                new AX25Protocol(stack.context(), link, Options.NONE.with(AX25Protocol.CALLSIGN, address(node)));
        AX25DSRModule dsr = new AX25DSRModule(ax25, options);
        ax25.xControl(AX25Protocol.SET_DSR_MODULE.with(dsr));
        stack.addInterface("mesh", null, List.of(link, ax25));
        return new Built<>(ax25, dsr, ax25.xControl(Controls.MTU).orElseThrow());
    }
}
