package io.pixstack.it.dsr;

import io.pixstack.api.Message;
import io.pixstack.it.CutFrames;
import io.pixstack.it.NodeContract;

class IPDSRContractTest extends NodeContract {
    @Override
    protected String node(int side) {
        return """
                interfaces:
                  link:
                    address: 10.0.0.%d/24
                    layers:
                      - ethernet: {device: eth0}
                protocols: [dsr]
                """.formatted(side + 1);
    }

    @Override
    protected void mend(Message cutFrame) {
        CutFrames.mendIP(cutFrame);
    }
}
