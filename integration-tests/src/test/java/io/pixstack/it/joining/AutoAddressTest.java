package io.pixstack.it.joining;

import static io.pixstack.it.joining.Club.address;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AutoAddressTest {
    /** In it, N0CALL-5 and N0CALL-6 both derive {@link #DISPUTED}. */
    private static final String SMALL = "auto 10.9.0.0/29";

    private static final IPv4Address DISPUTED = IPv4Address.parse("10.9.0.2");
    private static final String BEACON = ", beacon: {every: 10m}";

    @TempDir
    Path folder;

    /** The addresses were worked out with another SHA-256, by the manual's rule. */
    @ParameterizedTest
    @CsvSource({
        "N0CALL, auto, 10.44.182.147",
        "n0call-0, AUTO, 10.44.182.147",
        "N0CALL-1, auto, 10.44.186.232",
        "N0CALL-2, auto 10.44.0.0/24, 10.44.0.45"
    })
    void theAddressFollowsFromTheCallsign(String callsign, String written, String expected) {
        try (Lab lab = new Club(1200).station(callsign, written).start(folder, 1)) {
            assertThat(address(lab, "s0")).hasToString(expected);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "auto 10.44.0.1/24 | ethernet: {device: e} | has host bits set",
                "auto/16 | ethernet: {device: e} | write auto, or auto and a prefix",
                "auto | ethernet: {device: e}]}, y: {address: auto, layers: [ethernet: {device: f} | another prefix",
                "auto 10.44.0.0/31 | ethernet: {device: e} | from /8 to /30",
                "auto 224.0.0.0/8 | ethernet: {device: e} | a network of hosts",
                "auto | udp: {listen: '127.0.0.1:5000', neighbors: ['127.0.0.1:5001']} | needs a callsign or an Ethernet address"
            })
    void aMistakeIsRefusedWithItsLineAndCure(String address, String layer, String cure) {
        Path file = Project.write(
                folder.resolve("lab.yaml"),
                "nodes:\n  a: {interfaces: {x: {address: %s, layers: [%s]}}}\n".formatted(address, layer));

        assertThatThrownBy(() -> Lab.load(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("lab.yaml:2")
                .hasMessageContaining(cure);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void oneOfTwoMovesAndKeepsItsAddressUntilThePrefixChanges(long seed) {
        try (Lab lab = rivals(SMALL, "").start(folder, seed)) {
            assertThat(lab.warnings()).isEmpty();
            lab.runFor(Duration.ofMinutes(20));
            assertThat(movers(lab)).isOne();
            String mover = address(lab, "s0").equals(DISPUTED) ? "s3" : "s0";
            IPv4Address chosen = address(lab, mover);

            lab.stop(mover);
            lab.start(mover);
            assertThat(address(lab, mover)).isEqualTo(chosen);
            assertThat(lab.command("s1", "ping --count 1 " + mover).lines())
                    .anyMatch(line -> line.contains("bytes from " + chosen + " (" + mover + ")"));

            StackInterface radio = lab.stack(mover).interfaces().get(0);
            radio.setAddress(InterfaceAddress.AUTO);
            assertThat(InterfaceAddress.AUTO.prefix().contains(address(lab, mover)))
                    .isTrue();
        }
    }

    @Test
    void theNewcomerMoves() {
        try (Lab lab = rivals(SMALL, "").start(folder, 1)) {
            lab.stop("s0");
            lab.runFor(Duration.ofMinutes(30));
            lab.start("s0");
            lab.runFor(Duration.ofMinutes(3));

            assertThat(address(lab, "s3")).isEqualTo(DISPUTED);
            assertThat(address(lab, "s0")).isNotEqualTo(DISPUTED);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "auto 10.9.0.0/29, beacons", "auto 10.9.0.0/29, a rival asks", "auto 10.9.0.0/29, another asks",
        "10.9.0.2/29, beacons", "10.9.0.2/29, a rival asks", "10.9.0.2/29, another asks"
    })
    void stationsThatMeetLaterFindTheirClash(String second, String sign) {
        try (Lab lab = rivals(second, sign.equals("beacons") ? BEACON : "").start(folder, 1)) {
            lab.cut("s1", "s2");
            lab.runFor(Duration.ofHours(5));
            lab.restore("s1", "s2");
            assertThat(moves(lab)).isZero();

            if (!sign.equals("beacons")) {
                lab.command(
                        sign.equals("a rival asks") ? "s0" : "s2",
                        "send %s hello".formatted(sign.equals("a rival asks") ? "s2" : DISPUTED));
            }
            lab.runFor(Duration.ofMinutes(sign.equals("beacons") ? 60 : 5));

            assertThat(movers(lab)).isOne();
            if (!second.equals(SMALL)) {
                assertThat(address(lab, "s3")).isEqualTo(DISPUTED);
            }
        }
    }

    @Test
    void aFlowFollowsItsDestinationAndCachesFindTheStationThatStays() {
        Club club = rivals("10.9.0.2/29", BEACON)
                .with("duration: 3h\ntraffic: [{from: n0call-9, to: n0call-5, size: 20, every: 2m}]");
        try (Lab lab = club.start(folder, 1)) {
            lab.cut("s1", "s2");
            lab.runFor(Duration.ofHours(1));
            lab.restore("s1", "s2");
            for (int second = 0; second < 3600 && moves(lab) == 0; second++) {
                lab.runFor(Duration.ofSeconds(1));
            }
            lab.runFor(Duration.ofMinutes(1));

            assertThat(lab.command("s1", "ln").lines())
                    .anyMatch(line -> line.matches(".*10.9.0.2 +N0CALL-6"))
                    .noneMatch(line -> line.matches(".*10.9.0.2 +N0CALL-5"));
            assertThat(lab.run().flows().get(0).traffic().deliveryRatio().orElseThrow())
                    .isGreaterThan(0.97);
        }
    }

    @Test
    void ethernetStationsFillAPrefixWithinAMinute() {
        String nodes = "nodes:\n"
                + String.join(
                        "",
                        List.of("a", "b", "c", "d", "e", "f").stream()
                                .map(name ->
                                        "  %s: {interfaces: {lan: {address: %s, layers: [ethernet: {device: e}]}}}\n"
                                                .formatted(name, SMALL))
                                .toList());
        try (Lab lab = Lab.load(Project.write(folder.resolve("lab.yaml"), nodes + "links: [[a, b, c, d, e, f]]"))) {
            lab.runFor(Duration.ofMinutes(1));

            assertThat(List.of("a", "b", "c", "d", "e", "f"))
                    .map(name -> address(lab, name))
                    .doesNotHaveDuplicates();
        }
    }

    /** Nine stations share 14 addresses, through loss, a partition and restarts. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void aCrowdedPrefixSettlesAndStaysSettled(long seed) {
        Random random = new Random(seed);
        Club club = new Club(9600);
        for (int i = 0; i < 9; i++) {
            club.station(
                    "N%dA%c-%d".formatted(i, 'A' + random.nextInt(26), random.nextInt(16)),
                    i < 2 ? "10.9.0.%d/28".formatted(i + 1) : "auto 10.9.0.0/28",
                    BEACON);
        }
        try (Lab lab = club.grid(3, 10).start(folder, seed)) {
            List.of(0, 3, 6).forEach(i -> lab.cut("s" + i, "s" + (i + 1)));
            for (int i = 0; i < 6; i++) {
                String restarted = "s" + random.nextInt(9);
                lab.stop(restarted);
                lab.runFor(Duration.ofSeconds(random.nextInt(600)));
                lab.start(restarted);
            }
            List.of(0, 3, 6).forEach(i -> lab.restore("s" + i, "s" + (i + 1)));
            lab.runFor(Duration.ofHours(3));
            long settled = moves(lab);
            lab.runFor(Duration.ofHours(3));

            assertThat(club.names()).map(name -> address(lab, name)).doesNotHaveDuplicates();
            assertThat(moves(lab)).isEqualTo(settled);
            assertThat(lab.command("s0", "ping s8").succeeded()).isTrue();
        }
    }

    @Test
    void moreStationsThanAddressesMakeLittleNoise() {
        Club club = new Club(1200);
        for (int i = 1; i <= 5; i++) {
            club.station("N0CALL-" + i, "auto 10.9.0.0/30");
        }
        try (Lab lab = club.allInRange().start(folder, 1)) {
            lab.runFor(Duration.ofDays(1));
            long early = moves(lab);
            long frames = lab.counters().total("ax25.frames-sent");
            lab.runFor(Duration.ofDays(1));

            assertThat(moves(lab) - early).isLessThanOrEqualTo(5 * 4);
            assertThat(lab.counters().total("ax25.frames-sent") - frames).isLessThan(1500);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void twentyStationsThatStartTogetherLeaveTheChannelFree(boolean allInRange) {
        Club club = new Club(1200);
        for (int i = 0; i < 20; i++) {
            club.station("N0A" + (char) ('A' + i), "auto");
        }
        try (Lab lab = (allInRange ? club.allInRange() : club.grid(5, 0)).start(folder, 1)) {
            for (int period = 0; period < 12; period++) {
                Duration before = lab.results().airtime();
                lab.runFor(Duration.ofMinutes(10));
                // The airtime is the sum over all stations, of which one in the grid hears a quarter.
                assertThat(lab.results().airtime().minus(before)).isLessThan(Duration.ofSeconds(allInRange ? 90 : 150));
            }
            assertThat(lab.counters().total("arp.probes-sent")).isBetween(20L, 25L);
        }
    }

    /** The ends of a line of four. */
    private static Club rivals(String second, String options) {
        return new Club(1200)
                .station("N0CALL-5", SMALL, options)
                .station("N0CALL-9", "10.9.0.5/29", options)
                .station("N0CALL-1", "10.9.0.6/29", options)
                .station("N0CALL-6", second, options)
                .line();
    }

    /** A station may move again, if it lands on an address that it did not know to be taken. */
    private static long movers(Lab lab) {
        return lab.counters().byNode("arp.address-moves").values().stream()
                .filter(count -> count > 0)
                .count();
    }

    private static long moves(Lab lab) {
        return lab.counters().total("arp.address-moves");
    }
}
