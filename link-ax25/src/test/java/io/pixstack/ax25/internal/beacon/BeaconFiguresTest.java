package io.pixstack.ax25.internal.beacon;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.ax25.internal.beacon.Club.Shape;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Prints the manual's figures for beacons. For all of them, add {@code -Dpixstack.beacon-seeds=9
 * -Dpixstack.beacon-sizes=3,20,40}. */
class BeaconFiguresTest {

    @Test
    void printsTheLeastTheMedianAndTheMostOfEachFigure() {
        System.out.println(
                "stations shape loss | start min | listed at 20 min % | worst hour % | settled % | period min | newcomer min | gone min");
        for (String size : System.getProperty("pixstack.beacon-sizes", "3").split(",", -1)) {
            for (Shape shape : Shape.values()) {
                for (double loss : new double[] {0, 0.1}) {
                    print(shape, Integer.parseInt(size), loss);
                }
            }
        }
    }

    private static void print(Shape shape, int size, double loss) {
        List<double[]> runs = new ArrayList<>();
        for (int seed = 1; seed <= Integer.getInteger("pixstack.beacon-seeds", 1); seed++) {
            runs.add(measure(Club.of(shape, size, seed, loss, Club.MESH_BEACON)));
        }
        StringBuilder line =
                new StringBuilder(String.format(Locale.ROOT, "%2d %-12s %3.0f%%", size, shape, 100 * loss));
        for (int figure = 0; figure < runs.get(0).length; figure++) {
            List<Double> values = new ArrayList<>();
            for (double[] run : runs) {
                values.add(run[figure]);
            }
            Collections.sort(values);
            line.append(String.format(
                    Locale.ROOT,
                    " | %.2f %.2f %.2f",
                    values.get(0),
                    values.get(values.size() / 2),
                    values.get(values.size() - 1)));
        }
        System.out.println(line);
    }

    private static double[] measure(Club club) {
        Duration early = Duration.ofMinutes(20);
        Duration waited = club.timeUntil(club::allListAll, early);
        double listed = club.shareListed();
        double start = waited.toSeconds() / 60.0 + minutesToAgree(club);

        club.run(Duration.ofHours(3));
        long from = club.time.nanoTime();
        int before = club.beacons.size();
        club.run(Duration.ofHours(6));
        double settled = club.shareSince(from);
        double period = 6.0 * 60 * club.sites.size() / (club.beacons.size() - before);
        Club.Site last = club.site(club.sites.size() - 1);
        Club.Site newcomer = club.add(Club.MESH_BEACON, true);
        club.link(last, newcomer);
        double joined = minutesToAgree(club);
        club.run(Club.HOUR);
        newcomer.stop();
        double gone = minutesToAgree(club);
        assertThat(settled).isLessThan(0.03);
        return new double[] {start, 100 * listed, 100 * club.worstHour(), 100 * settled, period, joined, gone};
    }

    private static double minutesToAgree(Club club) {
        return club.timeUntil(club::allListAll, Club.DAY.multipliedBy(3)).toSeconds() / 60.0;
    }
}
