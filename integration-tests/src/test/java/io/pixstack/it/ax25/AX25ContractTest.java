package io.pixstack.it.ax25;

import io.pixstack.api.Message;
import io.pixstack.it.CutFrames;
import io.pixstack.it.NodeContract;

class AX25ContractTest extends NodeContract {
    @Override
    protected String node(int side) {
        return """
                interfaces:
                  link:
                    address: 10.0.0.%d/24
                    layers:
                      - axudp: {listen: "127.0.0.1:10093", neighbors: ["127.0.0.1:10094"]}
                      - ax25: {callsign: N0CALL-%d, digipeat: true}
                """.formatted(side + 1, side + 1);
    }

    @Override
    protected void mend(Message cutFrame) {
        CutFrames.mendAXUDP(cutFrame);
    }
}
