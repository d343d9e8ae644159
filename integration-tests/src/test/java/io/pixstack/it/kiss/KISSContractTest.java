package io.pixstack.it.kiss;

import io.pixstack.api.Message;
import io.pixstack.it.CutFrames;
import io.pixstack.it.NodeContract;

class KISSContractTest extends NodeContract {
    @Override
    protected String node(int side) {
        return """
                interfaces:
                  link:
                    address: 10.0.0.%d/24
                    layers:
                      - kiss: {tcp: "127.0.0.1:8001", air-rate: 9600}
                      - ax25: {callsign: N0CALL-%d}
                """.formatted(side + 1, side + 1);
    }

    @Override
    protected void mend(Message cutFrame) {
        CutFrames.mendKISS(cutFrame);
    }
}
