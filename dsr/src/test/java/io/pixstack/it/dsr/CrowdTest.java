package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import io.pixstack.dsr.DSROptions;
import io.pixstack.it.dsr.Mesh.Parcel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What keeps floods, replies and repairs from filling a channel that many stations share. */
class CrowdTest {
    private static final int ABSENT = 99;

    private final NumberPlug plug = new NumberPlug();
    private final Mesh<NumberPlug.Id> mesh = new Mesh<>(plug, Mesh.RADIO, Options.NONE, 1);

    @Test
    void inACrowdFewRepeatAFlood() {
        allHearEachOther(20);
        broadcastEveryMinute(3);
        mesh.frames.clear();

        List<Parcel> broadcasts = broadcastEveryMinute(4);

        assertThat(broadcasts).allSatisfy(each -> assertThat(each.deliveredTo).hasSize(19));
        assertThat(mesh.frames).hasSizeLessThanOrEqualTo(4 * 5);
    }

    @Test
    void theOneStationThatReachesFartherKeepsRelaying() {
        allHearEachOther(20);
        mesh.line(20, 21, 22);

        assertThat(broadcastEveryMinute(30))
                .allSatisfy(each -> assertThat(each.deliveredTo).contains(21, 22));
        assertThat(mesh.count(10, "requests-withheld")).isGreaterThan(15);
    }

    @Test
    void aSilentNewcomerBehindACrowdIsFound() {
        allHearEachOther(20);
        broadcastEveryMinute(3);
        mesh.time.advance(Duration.ofMinutes(3));
        mesh.line(20, 21);

        assertThat(mesh.sendAndSettle(1, 21).deliveredTo).containsExactly(21);
    }

    @Test
    void aHubRelaysAtOnceAndItsSpokesSeldom() {
        IntStream.rangeClosed(1, 30).forEach(spoke -> mesh.line(spoke, 50));
        for (int spoke = 11; spoke <= 18; spoke++) {
            mesh.send(spoke, plug.broadcast(), 20);
            mesh.settle();
        }
        long before = mesh.total("requests-relayed");

        for (int spoke = 2; spoke <= 6; spoke++) {
            Parcel broadcast = mesh.send(spoke, plug.broadcast(), 20);
            mesh.time.advance(Duration.ofSeconds(5));
            assertThat(broadcast.deliveredTo).hasSize(30);
        }

        assertThat(mesh.total("requests-relayed") - before).isEqualTo(5);
    }

    @Test
    void aStationThatMissedTheFirstFloodHearsTheNext() {
        mesh.line(1, 2, 3).loses = (frame, listener) -> listener == 3;
        broadcastEveryMinute(1);
        mesh.loses = (frame, listener) -> false;

        assertThat(broadcastEveryMinute(1).get(0).deliveredTo).containsExactly(2, 3);
    }

    @Test
    void onARingOfOneWayLinksEveryStationRelays() {
        Mesh<NumberPlug.Id> ring =
                new Mesh<>(plug, Mesh.RADIO, Options.NONE.with(DSROptions.UNIDIRECTIONAL_LINKS, true), 1);
        ring.oneWay(1, 2).oneWay(2, 3).oneWay(3, 4).oneWay(4, 1);

        for (int station = 1; station <= 4; station++) {
            Parcel broadcast = ring.send(station, plug.broadcast(), 20);
            ring.settle();
            assertThat(broadcast.deliveredTo).hasSize(3);
        }
    }

    @Test
    void stationsThatSeekOneAbsentNodeShareTheirFloodsAndFindItWhenItComes() {
        mesh.line(1, 2, 3, 4, 5, 6, 7, 8);
        for (int minute = 0; minute < 60; minute++) {
            IntStream.rangeClosed(1, 7).forEach(station -> mesh.send(station, ABSENT));
            mesh.time.advance(Duration.ofMinutes(1));
        }
        // Each of the seven would flood once a minute by itself.
        assertThat(mesh.count(4, "requests-relayed")).isLessThan(40);

        mesh.line(8, ABSENT).time.advance(Duration.ofMinutes(10));

        assertThat(mesh.sendAndSettle(1, ABSENT).deliveredTo).containsExactly(ABSENT);
    }

    @Test
    void notEveryStationTriesANodeThatTwoHaveLost() {
        allHearEachOther(12);
        IntStream.rangeClosed(2, 12).forEach(station -> mesh.sendAndSettle(station, 1));
        mesh.stop(1);

        IntStream.rangeClosed(2, 12).forEach(station -> {
            mesh.send(station, 1);
            mesh.time.advance(Duration.ofMinutes(2));
        });

        assertThat(mesh.total("links-broken")).isBetween(2L, 3L);
    }

    @Test
    void anErrorThatCarriesTheWayRoundSparesTheOriginAFlood() {
        mesh.line(1, 2, 3, 4, 5);
        mesh.sendAndSettle(1, 5);
        // Only 3 learns the other way, since 2 misses what 3 says meanwhile.
        mesh.loses = (frame, listener) -> listener == 2;
        mesh.line(3, 6, 5).sendAndSettle(6, 3);
        mesh.sendAndSettle(6, 5);
        mesh.loses = (frame, listener) -> false;
        mesh.stop(4);
        long asked = mesh.count(1, "requests-sent");

        mesh.sendAndSettle(1, 5);
        Parcel next = mesh.sendAndSettle(1, 5);

        assertThat(mesh.carriers(next)).containsExactly(1, 2, 3, 6);
        assertThat(mesh.count(1, "requests-sent")).isEqualTo(asked);
    }

    @Test
    void packetsThatFollowABreakDoNotFindItAgain() {
        Mesh<NumberPlug.Id> quiet = new Mesh<>(plug, Mesh.RADIO, Options.NONE.with(DSROptions.ROUTE_ERRORS, false), 1);
        quiet.line(1, 2, 3, 4).sendAndSettle(1, 4);
        quiet.stop(3);
        quiet.line(2, 5, 4).send(1, 4);
        quiet.time.advanceUntil(() -> quiet.count(2, "links-broken") == 1, Duration.ofMinutes(5));
        // The origin has not been told, and must not learn the new route by listening either.
        quiet.loses = (frame, listener) -> listener == 1 && frame.message().length() > 25;

        assertThat(quiet.sendAndSettle(1, 4).deliveredTo).containsExactly(4);
        assertThat(quiet.count(2, "packets-salvaged")).isEqualTo(2);
        assertThat(quiet.count(2, "links-broken")).isEqualTo(1);
    }

    @Test
    void aLinkThatHasJustDeliveredGetsASecondChance() {
        mesh.linkAcknowledges = true;
        mesh.line(1, 2).sendAndSettle(1, 2);
        AtomicInteger copies = new AtomicInteger();
        mesh.loses = (frame, listener) -> copies.incrementAndGet() == 1;

        assertThat(mesh.sendAndSettle(1, 2).deliveredTo).containsExactly(2);
        assertThat(copies).hasValue(2);
        assertThat(mesh.count(1, "links-broken")).isZero();
    }

    @Test
    void aCopyThatComesHalfAnHourLateIsStillKnownForADuplicate() {
        mesh.line(1, 2);
        Parcel parcel = mesh.sendAndSettle(1, 2);
        Mesh.Frame copy = mesh.frames.stream()
                .filter(frame -> frame.carries(parcel))
                .findFirst()
                .orElseThrow();
        mesh.time.advance(Duration.ofMinutes(30));

        mesh.inject(2, copy.message());
        mesh.settle();

        assertThat(mesh.count(2, "duplicate")).isEqualTo(1);
        assertThat(parcel.deliveredTo).containsExactly(2);
    }

    private void allHearEachOther(int stations) {
        for (int a = 1; a <= stations; a++) {
            for (int b = 1; b < a; b++) {
                mesh.line(a, b);
            }
        }
    }

    /** Three stations take turns, so that none seems to be repeating itself. */
    private List<Parcel> broadcastEveryMinute(int count) {
        List<Parcel> broadcasts = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            broadcasts.add(mesh.send(1 + i % 3, plug.broadcast(), 20));
            mesh.time.advance(Duration.ofMinutes(1));
        }
        return broadcasts;
    }
}
