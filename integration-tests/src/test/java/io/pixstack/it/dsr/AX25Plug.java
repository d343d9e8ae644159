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
import java.util.function.IntUnaryOperator;

final class AX25Plug implements Plug<Callsign> {
    private final boolean arq;
    private final IntUnaryOperator frameLength;

    AX25Plug(boolean arq) {
        this(arq, node -> 256);
    }

    AX25Plug(boolean arq, IntUnaryOperator frameLength) {
        this.arq = arq;
        this.frameLength = frameLength;
    }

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
        AX25Protocol ax25 = new AX25Protocol(
                stack.context(),
                link,
                Options.NONE
                        .with(AX25Protocol.CALLSIGN, address(node))
                        .with(AX25Protocol.MTU, frameLength.applyAsInt(node)));
        AX25DSRModule dsr = new AX25DSRModule(ax25, arq ? options : options.with(AX25DSRModule.ARQ, false));
        ax25.xControl(AX25Protocol.SET_DSR_MODULE.with(dsr));
        stack.addInterface("mesh", null, List.of(link, ax25));
        return new Built<>(ax25, dsr, Controls.frameMtu(ax25).orElseThrow());
    }
}
