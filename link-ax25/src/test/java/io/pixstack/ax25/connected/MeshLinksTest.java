package io.pixstack.ax25.connected;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.ax25.AX25Frame;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.SharedChannel;
import io.pixstack.ax25.connected.Air.Station;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a call finds its way, on a line of four mesh stations. */
class MeshLinksTest {
    private static final Callsign BBS = Callsign.parse("N0BBS");

    private Air air;
    private List<Station> line;
    private final List<Talker> answering = new ArrayList<>();

    private void build(long seed) {
        air = new Air(seed, 9600);
        line = IntStream.rangeClosed(1, 4).mapToObj(n -> air.mesh("N0MSH-" + n)).toList();
        air.line(0, line.toArray(Station[]::new));
    }

    private StreamListener serve(Station station, Callsign callsign) {
        return station.links().serve(callsign, link -> {
            answering.add(Talker.answering(1, 0));
            return answering.get(answering.size() - 1);
        });
    }

    private Talker call(Callsign remote, int bytes) {
        Talker caller = Talker.calling(2, bytes);
        line.get(0).links().connect(Callsign.parse("N0USR"), remote, List.of(), caller);
        return caller;
    }

    private Talker finish(Talker caller) {
        air.await(caller::hasEnded, caller);
        caller.check();
        answering.forEach(Talker::check);
        return caller;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void fiveKilobytesCrossThreeHopsToAClientsCallsignInAMinuteFromCold(int seed) {
        build(seed);
        serve(line.get(3), BBS);

        Talker caller = call(BBS, 5120);

        assertThat(air.await(() -> !answering.isEmpty() && answering.get(0).received() == 5120, caller))
                .isLessThan(Duration.ofMinutes(1));
        assertThat(finish(caller).closed).isTrue();
    }

    @Test
    void aNeighbourOnTheMeshIsCalledAcrossItWithoutAFlood() {
        build(1);
        serve(line.get(1), BBS);

        assertThat(finish(call(BBS, 100)).crossesMesh()).isTrue();
        assertThat(line.get(1).count("dsr.requests-relayed")).isZero();
    }

    @Test
    void aPlainStationIsCalledAtOnceAndCostsTheMeshNoFlood() {
        build(1);
        Station plain = air.plain("N0BBS", Options.NONE);
        air.link(0, line.get(0), plain);
        serve(plain, BBS);

        Talker caller = call(BBS, 5000);

        assertThat(air.await(() -> caller.opened, caller)).isLessThan(Duration.ofSeconds(4));
        assertThat(finish(caller).closed).isTrue();
        assertThat(caller.crossesMesh()).isFalse();
        assertThat(line.get(1).count("dsr.requests-relayed")).isZero();
    }

    @Test
    void aPlainStationCanCallAMeshStation() {
        build(1);
        Station plain = air.plain("N0OLD", Options.NONE);
        air.link(0, line.get(0), plain);
        serve(line.get(0), BBS);
        Talker caller = Talker.calling(2, 5000);

        plain.links().connect(BBS, caller);

        assertThat(finish(caller).closed).isTrue();
    }

    @Test
    void aCallsignIsFollowedToAnotherStation() {
        build(1);
        StreamListener first = serve(line.get(3), BBS);
        finish(call(BBS, 100));

        first.close();
        serve(line.get(2), BBS);

        assertThat(finish(call(BBS, 100)).closed).isTrue();
    }

    @Test
    void ofTwoStationsThatServeACallsignOneGetsTheLinkAndTheOtherIsTold() {
        build(1);
        serve(line.get(2), BBS);
        serve(line.get(3), BBS);

        assertThat(finish(call(BBS, 3000)).closed).isTrue();
        air.time.advance(Duration.ofHours(1));

        assertThat(answering)
                .allMatch(Talker::hasEnded)
                .filteredOn(end -> end.closed)
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"N0MSH-2", "N0MSH-4"})
    void aStationWithNoListenerRefuses(String station) {
        build(1);

        assertThat(finish(call(Callsign.parse(station), 100)).failure.reason()).isEqualTo(Reason.REFUSED);
    }

    @Test
    void aCallsignThatNobodyServesIsGivenUpAfterAFewFloods() {
        build(1);
        Talker caller = call(BBS, 100);

        assertThat(air.await(caller::hasEnded, caller)).isLessThan(Duration.ofMinutes(6));
        assertThat(caller.failure.reason()).isEqualTo(Reason.TIMED_OUT);
        assertThat(line.get(1).count("dsr.requests-relayed")).isBetween(3L, 8L);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void aLinkSurvivesTheDeathOfItsRelay(int seed) {
        build(seed);
        Station spare = air.mesh("N0MSH-5");
        air.line(0, line.get(1), spare, line.get(3));
        spare.stop();
        serve(line.get(3), BBS);
        Talker caller = call(BBS, 40_000);
        air.await(() -> !answering.isEmpty() && answering.get(0).received() > 10_000, caller);

        line.get(2).stop();
        spare.start();

        assertThat(finish(caller).closed).as(caller::toString).isTrue();
        assertThat(answering).hasSize(1);
    }

    @Test
    void aLinkEndsWithAReasonWhenNoRouteIsLeft() {
        build(1);
        serve(line.get(3), BBS);
        Talker caller = call(BBS, 40_000);
        air.await(() -> caller.opened, caller);

        line.get(2).stop();

        assertThat(finish(caller).failure.reason()).isEqualTo(Reason.UNREACHABLE);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void twoStationsThatCallEachOtherAtOnceGetOneLink(int seed) {
        build(seed);
        Talker one = Talker.calling(1, 1000);
        Talker other = Talker.answering(2, 1000);

        line.get(0).links().connect(line.get(2).callsign, one);
        line.get(2).links().connect(line.get(0).callsign, other);

        assertThat(finish(one).closed).as(one::toString).isTrue();
    }

    @Test
    void aCallIsLeftToPlainAX25IfAProgramOnTheNeighboursChannelMayTakeIt() {
        build(1);
        finish(call(line.get(1).callsign, 100));
        List<FrameKind> heard = new ArrayList<>();
        line.get(1).ax25.xControl(SharedChannel.OF_INTERFACE).orElseThrow().join((frame, sent) -> new AX25Frame.Reader()
                .read(frame)
                .ifPresent(read -> heard.add(read.kind())));

        assertThat(finish(call(line.get(1).callsign, 100)).failure.reason()).isEqualTo(Reason.REFUSED);
        assertThat(heard).contains(FrameKind.SABM);
    }

    @Test
    void linksThatWriteIntoAFullMeshDoNotKeepEachOtherAwake() {
        build(1);
        serve(line.get(1), BBS);
        List<AX25Link> links = IntStream.range(0, 6)
                .mapToObj(n -> line.get(0)
                        .links()
                        .connect(Callsign.parse("N0USR-" + n), BBS, List.of(), Talker.answering(n, 0)))
                .toList();
        air.time.advance(Duration.ofMinutes(2));
        air.setCut(line.get(0), line.get(1), true);

        for (int step = 0; step < 1200; step++) {
            links.forEach(link -> link.write(ByteBuffer.allocate(30)));
            air.time.advance(Duration.ofMillis(50));
        }

        assertThat(links).allMatch(AX25Link::crossesMesh).allMatch(link -> link.unacknowledged() > 30_000);
    }

    @Test
    void aNodeThatStopsTellsItsPeersOnAndOffTheMesh() {
        build(1);
        Station plain = air.plain("N0OLD", Options.NONE);
        air.link(0, line.get(0), plain);
        serve(plain, plain.callsign);
        serve(line.get(3), BBS);
        line.get(0).links().connect(BBS, Talker.answering(1, 0));
        air.time.advance(Duration.ofMinutes(2));
        line.get(0).links().connect(plain.callsign, Talker.answering(1, 0));
        air.time.advance(Duration.ofMinutes(1));

        line.get(0).stack.close();
        air.time.advance(Duration.ofSeconds(30));

        assertThat(answering).hasSize(2).allMatch(end -> end.failure != null && end.failure.reason() == Reason.RESET);
    }

    @Test
    void aProgramThatCallsAndHangsUpWithoutPauseKeepsNobodyOut() {
        build(1);
        Station plain = air.plain("N0BBS", Options.NONE);
        air.link(0, line.get(0), plain);
        serve(plain, BBS);
        Talker caller = null;

        for (int step = 0; step < 6000; step++) {
            line.get(0)
                    .links()
                    .connect(Callsign.parse("N0OFF"), Talker.calling(1, 0))
                    .reset();
            caller = step == 1000 ? call(BBS, 100) : caller;
            air.time.advance(Duration.ofMillis(10));
        }

        assertThat(caller.opened).isTrue();
        assertThat(line.get(0).count("kiss.queue-full")).isZero();
    }
}
