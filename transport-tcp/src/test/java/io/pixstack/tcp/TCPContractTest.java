package io.pixstack.tcp;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.ip.IPProtocol;
import io.pixstack.sim.kit.StreamContract;
import java.util.List;

class TCPContractTest extends StreamContract {
    @Override
    protected StreamProtocol<?> assemble(NetworkStack stack, int side) {
        InterfaceAddress address = InterfaceAddress.parse("10.0.0." + (side + 1) + "/24");
        stack.addInterface("wire", address, List.of(wire(stack.context().forInterface("wire"))));
        stack.add(new IPProtocol(stack, Options.NONE));
        return stack.add(new TCPProtocol(stack, Options.NONE));
    }

    @Override
    protected boolean toleratesReordering() {
        return true;
    }
}
