package io.pixstack.ax25.internal.beacon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.station.Station;
import io.pixstack.ax25.AX25Frame;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.BeaconOptions;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.beacon.Club.Shape;
import io.pixstack.ax25.internal.beacon.Club.Site;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a few stations list, and when they send. */
class RosterTest {
    private static Club line() {
        Club club = Club.of(Shape.LINE, 3, 1, 0, Club.MESH_BEACON);
        club.run(ofMinutes(30));
        return club;
    }

    @Test
    void threeFreshStationsInALineListEachOtherWithinAboutAMinute() {
        List<Duration> times = LongStream.rangeClosed(1, 40)
                .mapToObj(seed -> Club.of(Shape.LINE, 3, seed, 0, Club.beacon(Options.NONE)))
                .map(club -> club.timeUntil(club::allListAll, Club.HOUR))
                .sorted()
                .toList();

        assertThat(times.get(35)).isLessThanOrEqualTo(ofSeconds(60));
        assertThat(times.get(39)).as("after a collision of the two ends").isLessThanOrEqualTo(ofMinutes(2));
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 30})
    void aClubThatComesOnOneByOneListsEachNewcomerInMinutes(int minutesApart) {
        Club club = Club.of(Shape.LINE, 1, 1, 0, Club.MESH_BEACON);
        for (int i = 1; i < 7; i++) {
            club.link(club.site(i - 1), club.add(Club.MESH_BEACON, true));
            club.run(ofMinutes(4));
            assertThat(club.allListAll()).as("%d stations", i + 1).isTrue();
            club.run(ofMinutes(minutesApart - 4));
        }
    }

    @Test
    void theTablesSayWhoIsWhere() {
        Club club = line();
        // The two ends are hidden from each other, and a collision at the start counts for 16 beacons.
        club.run(Duration.ofHours(3));
        Callsign a = club.site(0).callsign;
        Callsign b = club.site(1).callsign;
        Callsign c = club.site(2).callsign;

        List<List<Object>> rows = club.site(0).rows();

        assertThat(rows).hasSize(2);
        assertThat(rows.get(0))
                .startsWith(b, "node1", club.site(1).address.address(), 1, "", 100)
                .endsWith("", "Hilltop relay");
        assertThat(rows.get(1))
                .startsWith(c, "node2", club.site(2).address.address(), 2, b, 100)
                .endsWith("", "");
        assertThat((Duration) rows.get(1).get(6)).isBetween(Duration.ZERO, ofMinutes(20));
        assertThat(club.site(0).links()).containsExactly(List.of(a, b, 100), List.of(b, a, 100), List.of(c, b, 100));
    }

    @Test
    void qualityIsTheShareOfBeaconsThatArriveAndMultipliesAlongTheWay() {
        Club club = Club.of(Shape.LINE, 3, 1, 0.25, Club.MESH_BEACON);
        double near = 0;
        double far = 0;
        int samples = 40;
        for (int i = 0; i < samples; i++) {
            club.run(Duration.ofHours(2));
            near += (Integer) club.site(0).rows().get(0).get(5);
            far += (Integer) club.site(0).rows().get(1).get(5);
        }

        assertThat(near / samples).isBetween(68.0, 84.0);
        assertThat(far / samples).isBetween(48.0, 68.0);
    }

    @ParameterizedTest
    @EnumSource(names = {"LINE", "ALL_IN_RANGE"})
    void onAQuietChannelFourStationsIdentifyAtLeastAsOftenAsAsked(Shape shape) {
        Club club = Club.of(shape, 4, 1, 0, Club.MESH_BEACON);
        club.run(Duration.ofHours(6));

        for (Site site : club.sites) {
            List<Club.Sent> sent = site.sent();
            assertThat(sent).hasSizeBetween(39, 50);
            for (int i = 1; i < sent.size(); i++) {
                assertThat(Duration.ofNanos(sent.get(i).at() - sent.get(i - 1).at()))
                        .isLessThan(ofMinutes(10));
                assertThat(new String(sent.get(i).frame().copy().pop(16).toBytes(), UTF_8))
                        .matches("\\(" + site.name + "\\) Hilltop relay ~1[\\w-]+");
            }
        }
    }

    @Test
    void threeStationsIdentifyOnTimeInTheirFirstHoursDespiteLossAndSomeTraffic() {
        for (int seed = 1; seed <= 10; seed++) {
            Club club = Club.of(Shape.LINE, 3, seed, 0.1, Club.MESH_BEACON);
            for (int i = 0; i < 2 * 240; i++) {
                club.run(ofSeconds(15));
                club.site(1)
                        .transmit(AX25Frame.ui(
                                Callsign.QST,
                                club.site(1).callsign,
                                List.of(),
                                AX25Header.PID_NONE,
                                Message.allocate(200)));
            }

            for (Site site : club.sites) {
                List<Club.Sent> sent = site.sent();
                assertThat(sent).hasSizeGreaterThan(12);
                for (int i = 1; i < sent.size(); i++) {
                    assertThat(Duration.ofNanos(
                                    sent.get(i).at() - sent.get(i - 1).at()))
                            .as("seed %d, %s, beacon %d", seed, site.name, i)
                            .isLessThan(ofMinutes(10));
                }
            }
        }
    }

    @Test
    void aStationWithItsBeaconOffSendsNothingAndStillLearnsTheMesh() {
        Club club = line();
        Site listener = club.add(Options.NONE, true);
        club.link(club.site(0), listener);

        club.run(Club.HOUR);

        assertThat(listener.count("ax25.frames-sent")).isZero();
        assertThat(listener.roster().stations())
                .extracting(each -> each.name().orElseThrow() + " " + each.hops())
                .containsExactly("node0 1", "node1 2", "node2 3");
    }

    @Test
    void stationsWithoutBeaconsAreListedFromTheirTrafficAndThenAgeOut() {
        Club club = Club.of(Shape.LINE, 4, 1, 0, Options.NONE);
        Site first = club.site(0);
        List<Station> told = new ArrayList<>();
        first.roster().watch(told::add);
        club.run(ofSeconds(1));
        Site last = club.site(3);
        Message arp = Message.allocate(30).setInt(15, last.address.address().bits());
        Callsign.TYPE.write(last.callsign, arp, 8);

        last.ax25
                .xOpen(new Participants<>(last.callsign, first.callsign, AX25Header.PID_ARP))
                .xPush(arp);
        club.run(ofMinutes(1));

        assertThat(first.roster().stations()).extracting(Station::hops).containsExactly(1, 2, 3);
        assertThat(first.find(last).orElseThrow().address()).contains(last.address.address());
        assertThat(told).extracting(Station::linkAddress).contains(club.site(1).callsign, last.callsign);
        assertThat(first.links()).contains(List.of(club.site(2).callsign, last.callsign, ""));
        club.run(Duration.ofHours(2));
        assertThat(first.rows()).isEmpty();
        assertThat(first.links()).isEmpty();
    }

    @Test
    void aNewAddressAServiceAndARestartAreNewsFarAway() {
        Club club = line();
        Site far = club.site(2);
        List<Station> told = new ArrayList<>();
        Runnable stop = club.site(0).roster().watch(told::add);
        InterfaceAddress moved = InterfaceAddress.parse("10.44.9.9/16");

        far.radio().setAddress(moved);
        club.run(ofMinutes(2));
        Runnable withdraw = far.roster().offer(Station.Service.MAILBOX);
        club.run(ofMinutes(2));
        withdraw.run();
        club.run(Club.HOUR);

        assertThat(told)
                .extracting(each -> each.offers(Station.Service.MAILBOX))
                .containsExactly(false, true, false);
        assertThat(told).allSatisfy(each -> assertThat(each.address()).contains(moved.address()));

        far.stop();
        far.start();
        club.run(ofMinutes(2));
        assertThat(told).hasSize(4);

        stop.run();
        far.radio().setAddress(moved);
        club.run(Club.HOUR);
        assertThat(told).hasSize(4);
    }

    @Test
    void aStationThatReturnsAfterALongSilenceIsNews() {
        Club club = line();
        List<Station> told = new ArrayList<>();
        club.site(0).roster().watch(told::add);
        club.setCut(club.site(1), club.site(2), true);
        club.run(Duration.ofHours(2));
        assertThat(club.site(0).find(club.site(2))).isEmpty();

        club.setCut(club.site(1), club.site(2), false);

        assertThat(club.timeUntil(club::allListAll, Club.DAY)).isLessThan(ofMinutes(12));
        assertThat(told).extracting(Station::linkAddress).containsExactly(club.site(2).callsign);
    }

    @Test
    void withoutDSRAStationListsOnlyThoseThatItHearsAndIsNotPassedOn() {
        Club club = line();
        Site plain = club.add(Club.MESH_BEACON, false);
        club.link(club.site(0), plain);

        club.run(ofMinutes(2));
        assertThat(plain.find(club.site(0))).isPresent();
        club.run(Club.HOUR);

        assertThat(plain.roster().stations()).extracting(Station::linkAddress).containsExactly(club.site(0).callsign);
        assertThat(club.site(0).find(plain).orElseThrow().name()).contains(plain.name);
        assertThat(club.site(1).find(plain)).isEmpty();
    }

    @Test
    void aBeaconGoesThroughTheStationsDigipeaters() {
        Club club = new Club(1, 0);
        Site digipeater = club.add(Options.NONE.with(AX25Protocol.DIGIPEAT, true), false);
        Site sender = club.add(Club.MESH_BEACON.with(AX25Protocol.VIA, List.of(digipeater.callsign)), false);
        Site far = club.add(Options.NONE, false);
        Site near = club.add(Options.NONE, false);
        List.of(sender, far, near).forEach(site -> club.link(digipeater, site));
        club.link(sender, near);

        club.run(Club.HOUR);

        assertThat(far.rows().get(1))
                .startsWith(sender.callsign, sender.name)
                .containsSequence(2, digipeater.callsign, 100);
        assertThat(near.find(sender).orElseThrow().hops()).isEqualTo(1);
        assertThat(digipeater.find(sender).orElseThrow().name()).contains(sender.name);
    }

    @Test
    void aBeaconThatTakesManySecondsOfAirtimeStillGoesWhenItSaidThatItWould() {
        Club club = Club.of(Shape.LINE, 3, 1, 0, Options.NONE.with(AX25Protocol.DIGIPEAT, true), false);
        Options slow = Club.beacon(Options.NONE.with(BeaconOptions.TEXT, "x".repeat(128)))
                .with(
                        AX25Protocol.VIA,
                        club.sites.stream().map(site -> site.callsign).toList());
        Site sender = club.add(slow, false);
        club.link(sender, club.site(0));

        club.run(Duration.ofHours(6));

        assertThat(sender.count("ax25.beacons-sent")).isGreaterThan(18);
        assertThat(club.worstHour()).isLessThan(0.03);
    }

    @Test
    void aFarStationIsLastHeardWhenItsPacketArrivesOrPassesThrough() {
        Club club = Club.of(Shape.LINE, 5, 1, 0, Club.beacon(Options.NONE.with(BeaconOptions.EVERY, Club.HOUR)));
        Site far = club.site(4);
        Session session = far.ax25.xOpen(new Participants<>(far.callsign, club.site(0).callsign, AX25Header.PID_IP));
        club.run(Duration.ofHours(3));

        // Only the first needs a Route Request. The others cross in bursts, whose frames name only the neighbours.
        for (int i = 0; i < 60; i++) {
            session.xPush(Message.allocate(40));
            club.run(ofMinutes(2));
            for (Site site : club.sites.subList(0, 4)) {
                assertThat(site.find(far).orElseThrow().lastHeard()).isLessThan(ofMinutes(2));
            }
        }
    }

    @Test
    void aStationThatIsNowHeardOnlyThroughADigipeaterIsListedSo() {
        Club club = Club.of(Shape.ALL_IN_RANGE, 2, 1, 0, Options.NONE.with(AX25Protocol.DIGIPEAT, true), false);
        Site near = club.site(0);
        Site digipeater = club.site(1);
        Site mover = club.add(Options.NONE.with(AX25Protocol.VIA, List.of(digipeater.callsign)), false);
        club.link(mover, near);
        club.link(mover, digipeater);
        Session session = mover.ax25.xOpen(new Participants<>(mover.callsign, near.callsign, AX25Header.PID_IP));
        club.run(ofSeconds(1));
        session.xPush(Message.allocate(40));
        club.run(ofMinutes(1));
        assertThat(near.find(mover).orElseThrow().hops()).isEqualTo(1);

        club.setCut(mover, near, true);
        club.run(Duration.ofHours(2));
        session.xPush(Message.allocate(40));
        club.run(ofMinutes(1));

        assertThat(near.rows().get(1)).startsWith(mover.callsign).containsSequence(2, digipeater.callsign);
    }

    @Test
    void nothingIsSentWhileDisabledWithoutACarrierOrOnceClosed() {
        Club club = line();
        club.site(0).radio().setEnabled(false);
        club.site(1).tnc.carrierChanged(false);
        club.site(2).ax25.close();
        club.run(ofSeconds(10));
        List<Long> before =
                club.sites.stream().map(site -> site.count("ax25.beacons-sent")).toList();

        club.run(Duration.ofHours(3));
        assertThat(club.sites)
                .extracting(site -> site.count("ax25.beacons-sent"))
                .isEqualTo(before);
        assertThat(club.site(0).rows()).isEmpty();

        club.site(0).radio().setEnabled(true);
        club.site(1).tnc.carrierChanged(true);
        club.run(ofMinutes(2));
        assertThat(club.site(0).find(club.site(1))).isPresent();
        assertThat(club.site(1).find(club.site(0))).isPresent();
    }

    @Test
    void lookingAtTheTablesChangesNothing() {
        Club watched = Club.of(Shape.GRID, 6, 1, 0.3, Club.MESH_BEACON);
        Club alone = Club.of(Shape.GRID, 6, 1, 0.3, Club.MESH_BEACON);
        watched.sites.forEach(site -> site.roster().watch(station -> site.links()));
        for (int minute = 0; minute < 300; minute++) {
            watched.run(ofMinutes(1));
            watched.sites.forEach(Site::rows);
        }
        alone.run(Duration.ofHours(5));

        assertThat(watched.beacons.toString()).isEqualTo(alone.beacons.toString());
    }

    @Test
    void aBadBeaconIsACountedDropAndAnotherProgramsIsLeftAlone() {
        Club club = Club.of(Shape.LINE, 2, 1, 0, Options.NONE);
        club.run(ofSeconds(1));
        for (String text : List.of("(a) ~1A", "Just a TNC")) {
            club.site(1)
                    .transmit(AX25Frame.ui(
                            BeaconFormat.DESTINATION,
                            Callsign.parse("N0TNC"),
                            List.of(),
                            AX25Header.PID_NONE,
                            Message.of(text.getBytes(UTF_8))));
        }
        club.run(ofMinutes(1));

        assertThat(club.site(0).count("ax25.bad-beacon")).isEqualTo(1);
        assertThat(club.site(0).count("ax25.other-station")).isEqualTo(1);
    }

    @Test
    void aTextThatIsNotPlainOrDoesNotFitIsRefused() {
        Options tight = Club.beacon(Options.NONE.with(BeaconOptions.TEXT, "x".repeat(100)))
                .with(AX25Protocol.MTU, 128);

        assertThatThrownBy(() -> new Club(1, 0).add(tight, false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("shorten its text, or raise 'mtu'");
        for (String text : List.of("x".repeat(129), "two\nlines", "\u001b[2J")) {
            assertThatThrownBy(() -> BeaconOptions.TEXT.type().parse(text))
                    .hasMessageContaining("one line of up to 128 bytes");
        }
    }
}
