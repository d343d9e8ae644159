package io.pixstack.ax25.connected;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.ax25.AX25DSRModule;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.Callsign;
import io.pixstack.sim.kit.StreamContract;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Nested;

class ConnectedContractTest {
    private static AX25Protocol station(NetworkStack stack, int side, String version, Protocol<NoAddress> below) {
        Options connected = Options.NONE.with(ConnectedOptions.VERSION, version);
        return new AX25Protocol(
                stack.context().forInterface("radio"),
                below,
                Options.NONE
                        .with(AX25Protocol.CALLSIGN, Callsign.parse("N0CALL-" + (side + 1)))
                        .with(ConnectedOptions.FEATURE, Optional.of(connected)));
    }

    private static StreamProtocol<?> offer(NetworkStack stack, Protocol<NoAddress> below, AX25Protocol ax25) {
        stack.addInterface("radio", null, List.of(below, ax25));
        return ax25.xControl(StreamProtocol.QUERY).orElseThrow();
    }

    @Nested
    class Version20 extends StreamContract {
        @Override
        protected StreamProtocol<?> assemble(NetworkStack stack, int side) {
            Protocol<NoAddress> wire = wire(stack.context().forInterface("radio"));
            return offer(stack, wire, station(stack, side, "2.0", wire));
        }
    }

    @Nested
    class Version22 extends StreamContract {
        @Override
        protected StreamProtocol<?> assemble(NetworkStack stack, int side) {
            Protocol<NoAddress> wire = wire(stack.context().forInterface("radio"));
            return offer(stack, wire, station(stack, side, "2.2", wire));
        }
    }

    @Nested
    class AcrossAMesh extends StreamContract {
        @Override
        protected boolean isRepairedBelow() {
            return true;
        }

        @Override
        protected StreamProtocol<?> assemble(NetworkStack stack, int side) {
            Protocol<NoAddress> wire = wire(stack.context().forInterface("radio"));
            AX25Protocol ax25 = station(stack, side, "2.0", wire);
            ax25.xControl(AX25Protocol.SET_DSR_MODULE.with(new AX25DSRModule(ax25, Options.NONE)));
            return offer(stack, wire, ax25);
        }
    }
}
