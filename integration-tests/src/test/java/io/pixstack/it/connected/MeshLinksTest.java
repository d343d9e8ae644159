package io.pixstack.it.connected;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import io.pixstack.it.RadioBench;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Calls from the AGW clients of mesh stations on real modems. No client names a path. */
@Execution(ExecutionMode.CONCURRENT)
class MeshLinksTest {
    private static final int BYTES = 2000;

    @TempDir
    Path folder;

    @BeforeEach
    void requireSocat() {
        Peers.require("socat", "socat");
    }

    @Test
    void clientsReachEachOtherAcrossARelay() {
        try (RadioBench bench = new RadioBench(9600, "A:B", "B:C")) {
            List.of(station(bench, "A", 1), station(bench, "B", 2), station(bench, "C", 3))
                    .forEach(node -> Stations.awaitUp(node, 1));
            try (AGWClient caller = new AGWClient(bench, folder, Channel.AGW_PORT + 1, 0, "N0NEAR");
                    AGWClient called = new AGWClient(bench, folder, Channel.AGW_PORT + 3, 0, "N0FAR-10")) {
                caller.call(called, List.of());
                caller.exchange(called, BYTES);
                caller.hangUp();
                called.awaitEnd();
            }

            ModemLog far = new ModemLog(Path.of(bench.log("C")));
            assertThat(far.frames()).extracting(ModemLog.Frame::kind).containsOnly("UI");
            assertThat(far.from("N0CALL-2")).isNotEmpty();
        }
    }

    @Test
    void aStationOutsideTheMeshIsCalledInPlainAX25() {
        try (RadioBench bench = new RadioBench(9600, "A:B")) {
            Stations.awaitUp(station(bench, "A", 1), 1);
            try (AGWClient caller = new AGWClient(bench, folder, Channel.AGW_PORT + 1, 0, "N0NEAR");
                    AGWClient direWolf = new AGWClient(bench, folder, bench.agwPort("B"), 0, "N0BBS")) {
                caller.call(direWolf, List.of());
                caller.exchange(direWolf, BYTES);
                caller.hangUp();
                direWolf.awaitEnd();
            }

            new ModemLog(Path.of(bench.log("A"))).assertOpenedOnce("N0NEAR", "N0BBS", "SABM");
        }
    }

    private Child station(RadioBench bench, String modem, int number) {
        return bench.start(
                Project.pixstack("run", "--no-socket", Project.write(folder.resolve(modem + ".yaml"), """
                name: station%1$d
                interfaces:
                  radio:
                    address: 10.44.0.%1$d/24
                    layers:
                      - kiss: {tcp: %2$s, air-rate: 9600}
                      - ax25: {callsign: N0CALL-%1$d, dsr: true}
                protocols:
                  - agw: {listen: '127.0.0.1:%3$d'}
                """.formatted(
                                number, bench.tcp(modem), Channel.AGW_PORT + number))));
    }
}
