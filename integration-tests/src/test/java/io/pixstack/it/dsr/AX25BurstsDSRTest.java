package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.AX25DSRModule;
import io.pixstack.ax25.Callsign;
import io.pixstack.dsr.DSROptions;
import io.pixstack.it.dsr.Mesh.Parcel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default mesh, in which DSR runs over the reliable hop. */
class AX25BurstsDSRTest extends FlagScenarios<Callsign> {
    private static final String CALL = "9c6086829898";

    AX25BurstsDSRTest() {
        super(new AX25Plug(true));
    }

    @Override
    int queueingSize() {
        return 186;
    }

    @Test
    void aPlainFrameHasTheMarkInItsTransmittersAddressAlone() {
        Mesh<Callsign> mesh = mesh().line(1, 2, 3);

        mesh.send(1, plug.broadcast(), 10);
        mesh.settle();

        String cq = "86a240404040e0";
        assertThat(mesh.frames.get(0).message().toString()).startsWith(cq + CALL + "23" + "03c9");
        assertThat(mesh.frames.get(1).message().toString()).startsWith(cq + CALL + "62" + CALL + "a5" + "03c9");
    }

    @Test
    void aBurstNamesTheTwoNeighborsAndAnAnswerAlsoHasItsSourceAsDigipeater() {
        Mesh<Callsign> mesh = mesh().line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        mesh.frames.clear();

        mesh.sendAndSettle(1, 3);

        assertThat(mesh.frames)
                .extracting(frame -> frame.message().toString())
                .satisfiesExactly(
                        first -> assertThat(first).startsWith(CALL + "e4" + CALL + "63" + "03c7"),
                        onward -> assertThat(onward).startsWith(CALL + "e6" + CALL + "64" + CALL + "e5" + "03c7"),
                        ack -> assertThat(ack).startsWith(CALL + "e4" + CALL + "66" + CALL + "e7" + "03c7"));
        assertThat(mesh.total("acks-sent")).isZero();
    }

    @Test
    void aPacketOf1500BytesCrossesEightHopsInFramesOf256() {
        Mesh<Callsign> mesh = mesh().line(1, 2, 3, 4, 5, 6, 7, 8, 9);

        Parcel full = mesh.send(1, plug.address(9), 1500);
        mesh.settle();

        assertThat(mesh.top(1).xControl(Controls.MTU)).contains(1500);
        assertThat(mesh.top(1).xControl(Controls.FRAME_MTU)).contains(186);
        assertThat(full.deliveredTo).containsExactly(9);
        assertThat(mesh.frames).allMatch(frame -> frame.message().length() <= 23 + 256);
        assertThat(mesh.send(1, plug.address(9), 1501).drops).containsExactly("dsr.too-long");
    }

    @ParameterizedTest
    @CsvSource({"140, 1500", "512, 1500", "2048, 1978"})
    void framesMayBeShortOrLong(int frameLength, int mtu) {
        Mesh<Callsign> mesh = new Mesh<>(new AX25Plug(true, node -> frameLength), Mesh.RADIO, Options.NONE, 1);
        mesh.longestFrame = 23 + frameLength;
        mesh.line(1, 2, 3);

        Parcel full = mesh.send(1, plug.address(3), mtu);
        mesh.settle();
        Parcel broadcast = mesh.send(1, plug.broadcast(), 800);
        mesh.settle();

        assertThat(mesh.top(1).xControl(Controls.MTU)).contains(mtu);
        assertThat(full.deliveredTo).containsExactly(3);
        assertThat(broadcast.deliveredTo).containsExactly(2, 3);
        assertThat(mesh.frames).allMatch(frame -> frame.message().length() <= 23 + frameLength);
    }

    @ParameterizedTest
    @CsvSource({"0xd5, 0xc7", "0xc7, 0xc6"})
    void theMeshMayHaveAnyPid(int pid, int ofBursts) {
        Mesh<Callsign> mesh = mesh(Options.NONE.with(AX25DSRModule.PID, pid)).line(1, 2, 3);

        Parcel broadcast = mesh.send(1, plug.broadcast(), 500);
        mesh.settle();
        assertThat(mesh.frames).extracting(AX25BurstsDSRTest::pid).containsOnly(pid);
        mesh.frames.clear();
        Parcel answer = mesh.send(3, plug.address(1), 500);
        mesh.settle();

        assertThat(broadcast.deliveredTo).containsExactly(2, 3);
        assertThat(answer.deliveredTo).containsExactly(1);
        assertThat(mesh.frames).extracting(AX25BurstsDSRTest::pid).containsOnly(ofBursts);
    }

    @Test
    void lostAcknowledgementsDeliverNothingTwice() {
        Mesh<Callsign> mesh = mesh().line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        AtomicInteger[] said = {null, null, new AtomicInteger(), new AtomicInteger()};
        mesh.loses = (frame, listener) -> listener < frame.from() && said[frame.from()].incrementAndGet() <= 2;

        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).containsExactly(3);
        assertThat(mesh.countOf(1, "arq.timeouts")).isPositive();
        assertThat(mesh.total("links-broken")).isZero();
    }

    @Test
    void aLostPacketIsSentAgainByTheReliableHopThatLostIt() {
        Mesh<Callsign> mesh = mesh().line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        AtomicInteger copies = new AtomicInteger();
        mesh.loses =
                (frame, listener) -> listener == 3 && frame.message().trace() != null && copies.incrementAndGet() <= 3;

        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).containsExactly(3);
        assertThat(mesh.countOf(2, "arq.retransmissions")).isEqualTo(3);
        assertThat(mesh.countOf(1, "arq.retransmissions") + mesh.total("retransmissions"))
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 1500})
    void aPacketThatIsWithdrawnFromAboveIsNotSent(int size) {
        Mesh<Callsign> mesh = mesh().line(1, 2);
        mesh.sendAndSettle(1, 2);
        AtomicBoolean withdrawn = new AtomicBoolean();
        Parcel unwanted = new Parcel();
        Parcel before = mesh.send(1, 2);
        mesh.time.advance(Duration.ofMillis(1));

        session(mesh, 2).xPush(Message.allocate(size).setTrace(unwanted).setFeedback(new TransmitFeedback() {
            @Override
            public void report(Outcome outcome) {}

            @Override
            public boolean isWithdrawn() {
                return withdrawn.get();
            }
        }));
        Parcel after = mesh.send(1, 2);
        withdrawn.set(true);
        mesh.settle();

        assertThat(mesh.carriers(unwanted)).isEmpty();
        assertThat(List.of(before, after)).allMatch(parcel -> parcel.deliveredTo.equals(List.of(2)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSessionFillsAndIsToldWhenItHasRoom(boolean routeKnown) {
        Mesh<Callsign> mesh = mesh().line(3, 1, 2);
        mesh.sendAndSettle(1, 3);
        if (routeKnown) {
            mesh.sendAndSettle(1, 2);
        }
        Session session = session(mesh, 2);
        List<Parcel> parcels = IntStream.range(0, 200)
                .takeWhile(i -> session.isWritable())
                .mapToObj(i -> mesh.send(1, plug.address(2), 300))
                .toList();
        List<Boolean> wakings = new ArrayList<>();

        session.whenWritable(() -> wakings.add(session.isWritable()));

        assertThat(session.isWritable()).isFalse();
        assertThat(List.of(session(mesh, 3), session(mesh, 1))).allMatch(Session::isWritable);
        mesh.settle();
        assertThat(wakings).containsExactly(true);
        assertThat(parcels).allMatch(parcel -> parcel.deliveredTo.equals(List.of(2)));
    }

    @Test
    void aSenderThatWaitsForADeadNeighborIsWoken() {
        Mesh<Callsign> mesh = mesh().line(1, 2);
        mesh.sendAndSettle(1, 2);
        mesh.stop(2);
        Session session = session(mesh, 2);
        List<Parcel> parcels = IntStream.range(0, 200)
                .takeWhile(i -> session.isWritable())
                .mapToObj(i -> mesh.send(1, plug.address(2), 300))
                .toList();
        AtomicInteger wakings = new AtomicInteger();

        session.whenWritable(wakings::incrementAndGet);
        mesh.settle();

        assertThat(wakings).hasValue(1);
        assertThat(parcels).allMatch(parcel -> parcel.drops.size() == 1);
    }

    @Test
    void closingCountsOnceWhatWasHeldAndLeavesNoTimer() {
        Mesh<Callsign> mesh = mesh().line(1, 2);
        mesh.sendAndSettle(1, 2);
        mesh.stop(2);
        Parcel inBurst = mesh.send(1, 2);
        Parcel withoutRoute = mesh.send(1, 9);
        mesh.time.advance(Duration.ofSeconds(1));

        mesh.stop(1);
        mesh.time.advance(Duration.ZERO);

        assertThat(inBurst.drops).containsExactly("arq.closed");
        assertThat(withoutRoute.drops).containsExactly("dsr.closed");
        assertThat(mesh.time.pendingTasks()).isZero();
    }

    @Test
    void withOneWayLinksALongPacketGoesInPieces() {
        Mesh<Callsign> mesh = mesh(Options.NONE.with(DSROptions.UNIDIRECTIONAL_LINKS, true))
                .oneWay(1, 2)
                .oneWay(2, 3)
                .oneWay(3, 1);

        Parcel parcel = mesh.send(1, plug.address(3), 1500);
        mesh.settle();

        assertThat(parcel.deliveredTo).containsExactly(3);
    }

    private Session session(Mesh<Callsign> mesh, int to) {
        return mesh.top(1).xOpen(new Participants<>(plug.address(1), plug.address(to), Plug.NUMBER));
    }

    private static int pid(Mesh.Frame frame) {
        boolean hasDigipeater = (frame.message().getU8(13) & 1) == 0;
        return frame.message().getU8(hasDigipeater ? 22 : 15);
    }
}
