package io.pixstack.ax25.connected;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import io.pixstack.ax25.connected.Air.Station;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nineteen stations that each send 4,000 bytes to a twentieth, all at once. {@code -Dpixstack.seeds=N} runs more cases. */
class LinkCrowdTest {
    private static final int BYTES = 4000;

    @ParameterizedTest
    @CsvSource({
        // on a mesh, hidden from each other, air rate, the least share of the air rate
        "false, false, 9600, 0.10",
        "false, false, 1200, 0.25",
        "false, true, 9600, 0.03",
        "false, true, 1200, 0.05",
        "true, false, 9600, 0.10",
        "true, false, 1200, 0.20",
        "true, true, 9600, 0.10",
        "true, true, 1200, 0.12"
    })
    void everyLinkGetsThroughAndALoneOneIsQuickAgainAfterwards(
            boolean mesh, boolean hidden, int airRate, double leastShare) {
        DoubleSummaryStatistics shares = IntStream.rangeClosed(1, Integer.getInteger("pixstack.seeds", 1))
                .mapToDouble(seed -> run(new Air(seed, airRate), mesh, hidden, airRate))
                .summaryStatistics();

        System.out.printf(
                "mesh %b, hidden %b, %d bit/s: %.1f%% of the air rate, at least %.1f%%%n",
                mesh, hidden, airRate, 100 * shares.getAverage(), 100 * shares.getMin());
        assertThat(shares.getMin()).isGreaterThan(leastShare);
    }

    /** Returns the share of the air rate that the crowd's data had, until the last link had ended. */
    private static double run(Air air, boolean mesh, boolean hidden, int airRate) {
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

        assertThat(alone.toSeconds()).isLessThan(30 + 2L * BYTES * 8 / airRate);
        return 19.0 * BYTES * 8 / airRate / crowded.toSeconds();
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
