package io.pixstack.ax25.internal.beacon;

import static io.pixstack.ax25.internal.beacon.Club.DAY;
import static io.pixstack.ax25.internal.beacon.Club.HOUR;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.config.Options;
import io.pixstack.api.station.Station;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.BeaconOptions;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.DSRFraming;
import io.pixstack.ax25.internal.beacon.Beacon.Buckets;
import io.pixstack.ax25.internal.beacon.Beacon.Digest;
import io.pixstack.ax25.internal.beacon.Club.Shape;
import io.pixstack.ax25.internal.beacon.Club.Site;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Twenty and forty stations at 1200 bit/s. Airtime is that of all their beacons added together, near or far. */
class BeaconCrowdTest {
    private static final double BUDGET = 0.03;
    private static final long SEED = Long.getLong("pixstack.seed", 1);

    @ParameterizedTest
    @EnumSource(Shape.class)
    void twentyThatStartTogetherKeepToTheBudgetInEveryHourAndComeToAgree(Shape shape) {
        Club club = Club.settled(shape, 20, SEED, 0.1);

        assertThat(club.worstHour()).isLessThan(BUDGET);
        assertThat(club.allListAll()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void theBudgetHoldsWhateverTheOptionsAsk(Shape shape) {
        Options eager = Options.NONE.with(BeaconOptions.EVERY, ofSeconds(1)).with(BeaconOptions.TEXT, "x".repeat(128));
        Club club = Club.of(shape, 20, SEED, 0, Club.beacon(eager));

        assertThat(club.timeUntil(club::allListAll, DAY)).isLessThan(DAY);
        club.run(ofHours(4));

        assertThat(club.worstHour()).isLessThan(BUDGET);
    }

    @ParameterizedTest
    @EnumSource(names = {"ALL_IN_RANGE", "HUB"})
    void fortySettleWithinTheSameBudgetAndTakeInANewcomer(Shape shape) {
        Club club = Club.settled(shape, 40, SEED, 0);
        long from = club.time.nanoTime();
        club.link(club.site(39), club.add(Club.MESH_BEACON, true));

        assertThat(club.timeUntil(club::allListAll, DAY)).isLessThan(HOUR);
        club.run(ofHours(4));

        assertThat(club.shareSince(from)).isLessThan(BUDGET);
        assertThat(club.allListAll()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"ALL_IN_RANGE", "GRID"})
    void twentyThatJoinOneByOneTakeMoreOnlyWhileTheyJoin(Shape shape) {
        Club club = Club.of(shape, 20, SEED, 0.05, Club.MESH_BEACON);
        club.sites.forEach(Site::stop);
        for (Site site : club.sites) {
            site.start();
            club.run(ofMinutes(2));
        }
        club.run(HOUR);
        assertThat(club.worstHour()).isLessThan(0.055);

        club.beacons.clear();
        club.run(ofHours(4));

        assertThat(club.worstHour()).isLessThan(BUDGET);
        assertThat(club.allListAll()).isTrue();
    }

    @Test
    void twentyInRangeThatGetPowerTogetherLeaveTheChannelMostlyFree() {
        Club club = Club.of(Shape.ALL_IN_RANGE, 20, SEED, 0, Club.MESH_BEACON);

        club.run(ofMinutes(1));

        assertThat(club.shareSince(0)).isLessThan(0.4);
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void aNewcomerKnowsAllAndIsKnownInMinutes(Shape shape) {
        Club club = Club.settled(shape, 20, SEED, 0);
        club.link(club.site(19), club.add(Club.MESH_BEACON, true));

        assertThat(club.timeUntil(club::allListAll, DAY)).isLessThan(ofMinutes(10));
        club.run(HOUR);
        assertThat(club.worstHour()).isLessThan(BUDGET);
    }

    @Test
    void hopsAreThoseOfTheShortestWayAndTheLinksReachEveryStation() {
        Club club = Club.settled(Shape.GRID, 20, SEED, 0);
        Site corner = club.site(0);

        for (int i = 1; i < 20; i++) {
            Site other = club.site(i);
            assertThat(corner.find(other).orElseThrow().hops()).isEqualTo(i % 5 + i / 5);
            assertThat(corner.links()).anyMatch(link -> link.get(0).equals(other.callsign));
        }
        List<Object> callsigns =
                club.sites.stream().<Object>map(site -> site.callsign).toList();
        assertThat(corner.links()).allSatisfy(link -> assertThat(
                        Math.abs(callsigns.indexOf(link.get(0)) - callsigns.indexOf(link.get(1))))
                .isIn(1, 5));
    }

    @ParameterizedTest
    @EnumSource(names = {"ALL_IN_RANGE", "GRID"})
    void aStationThatHasGoneAgesOutEverywhereAndStaysOut(Shape shape) {
        Club club = Club.settled(shape, 20, SEED, 0.1);
        Site gone = club.site(7);
        gone.stop();
        long stoppedAt = club.time.nanoTime();

        for (int hour = 0; hour < 12; hour++) {
            club.run(HOUR);
            Duration silence = Duration.ofNanos(club.time.nanoTime() - stoppedAt);
            List<Station> ghosts = club.sites.stream()
                    .filter(site -> site.isOn)
                    .flatMap(site -> site.find(gone).stream())
                    .toList();
            assertThat(ghosts).allSatisfy(ghost -> {
                assertThat(silence).isLessThan(ofHours(8));
                assertThat(ghost.hops()).isLessThan(10);
                assertThat(ghost.lastHeard()).isGreaterThan(silence.minusMinutes(1));
            });
        }
        assertThat(club.allListAll()).isTrue();
    }

    @Test
    void aRelayThatRestartsLearnsBothSidesAndNobodyIsForgotten() {
        Club club = Club.settled(Shape.LINE, 20, SEED, 0);
        Site relay = club.site(8);

        relay.stop();
        relay.start();

        assertThat(club.timeUntil(club::allListAll, DAY)).isLessThan(ofMinutes(10));
        assertThat(club.timeUntil(() -> !club.allListAll(), ofHours(6))).isGreaterThanOrEqualTo(ofHours(6));
    }

    @Test
    void aHubThatRestartsSoonHearsItsStationsAgain() {
        Club club = Club.settled(Shape.HUB, 20, SEED, 0);

        club.site(0).stop();
        club.site(0).start();
        club.run(ofMinutes(5));

        assertThat(club.site(0).rows()).hasSizeGreaterThan(10);
        assertThat(club.timeUntil(club::allListAll, DAY)).isLessThan(HOUR);
        assertThat(club.worstHour()).isLessThan(BUDGET);
    }

    @Test
    void aNeighbourThatCannotHearIsNotSentCardsForEver() {
        Club club = Club.settled(Shape.LINE, 10, SEED, 0);
        Site deaf = club.add(Options.NONE, true);
        club.link(club.site(0), deaf);
        Digest empty = new Digest(DSRFraming.DEFAULT_PID, 0, true, false, Digest.NOBODY, Buckets.ALL, List.of());
        Card card = new Card(Callsign.parse("N0DEAF"), 0, 0, null, "deaf");

        for (int i = 0; i < 36; i++) {
            club.run(ofMinutes(10));
            deaf.forge(new Beacon(card, "", i, ofMinutes(10).toNanos(), true, 1, empty));
        }

        long lastHours = club.time.nanoTime() - ofHours(3).toNanos();
        assertThat(club.site(0).sent())
                .filteredOn(beacon -> beacon.at() > lastHours)
                .hasSizeBetween(8, 20)
                .allMatch(beacon -> beacon.frame().length() < 140);
    }

    @Test
    void aMeshThatIsCutInTwoForgetsTheOtherHalfAndFindsItAgain() {
        Club club = Club.settled(Shape.LINE, 10, SEED, 0);

        club.setCut(club.site(4), club.site(5), true);
        club.run(ofHours(4));
        assertThat(club.sites).allMatch(site -> site.rows().size() == 4);

        club.setCut(club.site(4), club.site(5), false);
        assertThat(club.timeUntil(club::allListAll, DAY)).isLessThan(HOUR);
    }

    @ParameterizedTest
    @EnumSource(names = "GRID")
    void afterRestartsAndDeparturesAtRandomTheRostersAreRightAgain(Shape shape) {
        Club club = Club.settled(shape, 20, SEED, 0.1);
        Random random = new Random(SEED);
        for (int i = 0; i < 24; i++) {
            Site site = club.site(random.nextInt(20));
            if (site.isOn) {
                site.stop();
            }
            if (random.nextInt(3) > 0) {
                site.start();
            }
            club.run(ofMinutes(random.nextInt(30)));
        }
        club.sites.stream().filter(site -> !site.isOn).forEach(Site::start);
        Site last = club.site(19);
        last.stop();

        club.run(ofHours(14));

        assertThat(club.allListAll()).isTrue();
        assertThat(club.shareSince(club.time.nanoTime() - ofHours(6).toNanos())).isLessThan(0.02);
    }

    @ParameterizedTest
    @EnumSource(names = {"ALL_IN_RANGE", "GRID", "HUB"})
    void aStationThatAllHearCannotRaiseTheirAirtimeByRestarting(Shape shape) {
        Club club = Club.settled(shape, 20, SEED, 0);
        Site restless = addInRangeOfAll(club, Club.MESH_BEACON);

        for (int i = 0; i < 80; i++) {
            club.run(ofSeconds(90));
            restless.stop();
            restless.start();
        }

        club.beacons.removeAll(restless.sent());
        assertThat(club.worstHour()).isLessThan(BUDGET);
    }

    @ParameterizedTest
    @EnumSource(names = {"GRID", "HUB"})
    void forgedNewsAndRequestsCannotRaiseItEither(Shape shape) {
        Club club = Club.settled(shape, 20, SEED, 0);
        Site forger = addInRangeOfAll(club, Options.NONE);
        Callsign alias = Callsign.parse("N0BAD");

        for (int i = 0; i < 240; i++) {
            club.run(ofSeconds(30));
            int asked = Hashes.tag(Hashes.number(club.site(i % 20).callsign), i % 64);
            Digest digest = new Digest(DSRFraming.DEFAULT_PID, i, false, false, asked, Buckets.ALL, List.of());
            forger.forge(new Beacon(new Card(alias, i % 16, 0, null, "n" + i), "", i % 64, 0, true, 1, digest));
        }

        assertThat(club.site(0).roster().stations())
                .extracting(Station::linkAddress)
                .contains(alias);
        club.beacons.removeIf(beacon -> beacon.from().equals(alias));
        assertThat(club.worstHour()).isLessThan(BUDGET);
    }

    @Test
    void aFloodOfCallsignsLeavesTheTablesBoundedAndIsForgotten() {
        Club club = Club.settled(Shape.LINE, 3, SEED, 0);
        Site forger = addInRangeOfAll(club, Options.NONE);

        for (int i = 0; i < 40; i++) {
            club.run(ofSeconds(5));
            List<Sighting> sightings = new ArrayList<>();
            for (int j = 0; j < 10; j++) {
                sightings.add(
                        new Sighting(new Card(Callsign.parse("Y" + (10 * i + j)), 0, 0, null, ""), 0, 0, 0, 1, null));
            }
            Digest digest = new Digest(DSRFraming.DEFAULT_PID, 0, false, false, Digest.NOBODY, Buckets.NONE, sightings);
            forger.forge(new Beacon(new Card(Callsign.parse("X" + i), 0, 0, null, ""), "", 0, 0, true, 1, digest));
        }
        assertThat(club.site(0).rows()).hasSizeBetween(256, 400);
        assertThat(club.site(0).find(club.site(1)).orElseThrow().name()).isPresent();

        forger.stop();
        club.run(DAY.multipliedBy(2));
        assertThat(club.allListAll()).isTrue();
        assertThat(club.sites).allMatch(site -> site.count("ax25.exceptions") == 0);
    }

    @Test
    void aListThatIsTooLongForAFrameGoesInParts() {
        Club club = Club.of(
                Shape.GRID,
                20,
                SEED,
                0,
                Club.beacon(Options.NONE.with(BeaconOptions.TEXT, "x".repeat(100)))
                        .with(AX25Protocol.MTU, 160));
        assertThat(club.timeUntil(club::allListAll, DAY)).isLessThan(DAY);

        club.site(19).stop();

        assertThat(club.timeUntil(club::allListAll, DAY)).isLessThan(DAY);
        assertThat(club.beacons)
                .allMatch(beacon -> beacon.frame().length() <= 16 + 160)
                .anyMatch(beacon -> {
                    int listed = BeaconFormat.read(
                                    beacon.from(), beacon.frame().copy().pop(16))
                            .digest()
                            .listed()
                            .count();
                    return listed > 0 && listed < Hashes.BUCKETS;
                });
    }

    @Test
    void beaconsSlowDownUnderATransferAndNobodyIsForgotten() {
        Club club = Club.settled(Shape.LINE, 3, SEED, 0);
        long from = club.time.nanoTime();
        club.run(ofHours(2));
        double idle = club.shareSince(from);
        from = club.time.nanoTime();
        Site sender = club.site(0);
        Session session =
                sender.ax25.xOpen(new Participants<>(sender.callsign, club.site(2).callsign, AX25Header.PID_IP));
        Random random = new Random(SEED);

        for (int i = 0; i < 3 * 360; i++) {
            byte[] noise = new byte[600];
            random.nextBytes(noise);
            if (session.isWritable()) {
                session.xPush(Message.of(noise));
            }
            club.run(ofSeconds(10));
            assertThat(club.allListAll()).as("after %d s", 10 * i).isTrue();
        }

        assertThat(club.shareSince(from)).isBetween(idle / 12, idle / 2);
    }

    private static Site addInRangeOfAll(Club club, Options options) {
        List<Site> others = List.copyOf(club.sites);
        Site added = club.add(options, true);
        others.forEach(site -> club.link(site, added));
        return added;
    }
}
