package io.pixstack.ax25.connected;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import io.pixstack.ax25.connected.Air.Station;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nineteen stations that each send 4,000 bytes to a twentieth, all at once. */
class CrowdTest {
    private static final int BYTES = 4000;

    @ParameterizedTest
    @CsvSource({
        // on a mesh, hidden from each other, air rate, the least share of the air rate
        "false, false, 9600, 0.10",
        "false, false, 1200, 0.25",
        "false, true, 9600, 0.03",
        "true, false, 1200, 0.25",
        "true, true, 9600, 0.10",
        "true, true, 1200, 0.20"
    })
    void everyLinkGetsThroughAndALoneOneIsQuickAgainAfterwards(
            boolean mesh, boolean hidden, int airRate, double leastShare) {
        Air air = new Air(1, airRate);
        List<Station> stations = IntStream.range(0, 20)
                .mapToObj(n -> mesh ? air.mesh("N" + n + "C") : air.plain("N" + n + "C", Options.NONE))
                .toList();
        Station hub = stations.get(0);
        if (hidden) {
            stations.stream().skip(1).forEach(spoke -> air.link(0, hub, spoke));
        } else {
            air.link(0, stations.toArray(Station[]::new));
        }
        hub.links().serve(hub.callsign, link -> Talker.answering(0, 0));

        Duration crowded = send(air, stations.subList(1, 20), hub);
        air.time.advance(Duration.ofHours(1));
        Duration alone = send(air, stations.subList(1, 2), hub);

        assertThat(19.0 * BYTES * 8 / airRate / crowded.toSeconds()).isGreaterThan(leastShare);
        assertThat(alone.toSeconds()).isLessThan(30 + 2L * BYTES * 8 / airRate);
    }

    private static Duration send(Air air, List<Station> senders, Station hub) {
        List<Talker> callers = new ArrayList<>();
        for (Station sender : senders) {
            callers.add(Talker.calling(callers.size(), BYTES));
            sender.links().connect(hub.callsign, callers.get(callers.size() - 1));
        }
        Duration time = air.await(() -> callers.stream().allMatch(Talker::hasEnded), callers);
        assertThat(callers).allMatch(caller -> caller.closed).allSatisfy(Talker::check);
        return time;
    }
}
