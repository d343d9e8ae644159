package io.pixstack.it.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

class PacketDriverTest extends DriverSuite {
    PacketDriverTest() {
        super("af-packet");
    }

    @Override
    void prepareForTCP(RouterBench bench) {
        assertThat(bench.net.sh("a", "ethtool -k eth0"))
                .contains("tcp-segmentation-offload: on", "tx-checksumming: on");
    }
}
