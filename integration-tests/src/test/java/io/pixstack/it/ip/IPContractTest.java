package io.pixstack.it.ip;

import io.pixstack.api.Message;
import io.pixstack.it.CutFrames;
import io.pixstack.it.NodeContract;

/** The MTU is so small that the longer datagrams travel in fragments. */
class IPContractTest extends NodeContract {
    @Override
    protected String node(int side) {
        return """
                interfaces:
                  link:
                    address: 10.0.0.%d/24
                    layers:
                      - ethernet: {device: eth0, mtu: 100}
                """.formatted(side + 1);
    }

    @Override
    protected void mend(Message cutFrame) {
        CutFrames.mendIP(cutFrame);
    }
}
