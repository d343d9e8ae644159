package io.pixstack.it.ethernet;

import io.pixstack.it.Child;
import java.util.List;

class PcapDriverTest extends DriverSuite {
    PcapDriverTest() {
        super("pcap");
    }

    /** It must name the cure, and the cure must be enough. */
    @Override
    void prepareForTCP(RouterBench bench) {
        Child sink = bench.net.start("b", List.of("socat", "-u", "TCP-LISTEN:9001", "/dev/null"));
        bench.net.sh("a", "head -c 8000 /dev/zero | socat -u - TCP:10.0.2.2:9001,retry=100,interval=0.05");
        String cure = bench.router
                .await("to-a delivers .*'(ethtool -K DEVICE [a-z ]+)'", RouterBench.PATIENCE)
                .group(1);
        sink.close();
        bench.net.sh("a", cure.replace("DEVICE", "eth0"));
    }
}
