package io.pixstack.it.arq;

import io.pixstack.api.Message;
import io.pixstack.it.CutFrames;
import io.pixstack.it.NodeContract;
import org.junit.jupiter.api.Nested;

class ARQContractTest {
    private static String over(String link, int side) {
        return "{interfaces: {link: {address: 10.0.0.#/24, layers: [%s, {arq: {}}]}}}"
                .formatted(link)
                .replace("#", Integer.toString(side + 1));
    }

    @Nested
    class OverAX25 extends NodeContract {
        @Override
        protected String node(int side) {
            return over("{kiss: {tcp: '127.0.0.1:8001', air-rate: 9600}}, {ax25: {callsign: N0CALL-#}}", side);
        }

        @Override
        protected void mend(Message cutFrame) {
            CutFrames.mendKISS(cutFrame);
        }
    }

    @Nested
    class OverEthernet extends NodeContract {
        @Override
        protected String node(int side) {
            return over("{ethernet: {device: eth0}}", side);
        }
    }

    @Nested
    class OverUDP extends NodeContract {
        @Override
        protected String node(int side) {
            return over("{udp: {listen: '0.0.0.0:5000', neighbors: ['127.0.0.1:5001']}}", side);
        }
    }
}
