package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Trace;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.Options;
import io.pixstack.dsr.DSRModule;
import io.pixstack.dsr.DSROptions;
import io.pixstack.it.dsr.Mesh.Parcel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Discovery, source routing and maintenance, which must work alike wherever DSR is plugged in. */
abstract class CoreScenarios<A extends Address> {
    final Plug<A> plug;

    CoreScenarios(Plug<A> plug) {
        this.plug = plug;
    }

    /** Returns a size of which 60 packets are more than a first hop takes at once. */
    int queueingSize() {
        return 20;
    }

    Mesh<A> mesh() {
        return mesh(Options.NONE);
    }

    Mesh<A> mesh(Options options) {
        return new Mesh<>(plug, Mesh.RADIO, options, 1);
    }

    @Test
    void findsARouteOnceAndKeepsUsingIt() {
        Mesh<A> mesh = mesh().line(1, 2, 3, 4);

        Parcel first = mesh.sendAndSettle(1, 4);
        long requests = mesh.total("requests-sent");
        Parcel second = mesh.sendAndSettle(1, 4);
        Parcel answer = mesh.sendAndSettle(4, 1);

        assertThat(first.deliveredTo).containsExactly(4);
        assertThat(second.deliveredTo).containsExactly(4);
        assertThat(mesh.carriers(second)).containsExactly(1, 2, 3);
        assertThat(answer.deliveredTo).containsExactly(1);
        assertThat(mesh.total("requests-sent")).isEqualTo(requests);
    }

    @Test
    void eachNodeRelaysARequestOnce() {
        Mesh<A> mesh = mesh().line(1, 2, 4, 5).line(1, 3, 4).line(2, 3);

        mesh.sendAndSettle(1, 5);

        assertThat(IntStream.of(2, 3, 4).mapToLong(node -> mesh.count(node, "requests-relayed")))
                .containsOnly(1L);
        assertThat(mesh.count(5, "requests-relayed")).isZero();
    }

    @Test
    void requestsBackOffAndThePacketIsHandedBack() {
        Mesh<A> mesh = mesh(Options.NONE
                        .with(DSROptions.BROADCAST_JITTER, Duration.ZERO)
                        .with(DSROptions.NONPROP_REQUEST_TIMEOUT, Duration.ZERO)
                        .with(DSROptions.REQUEST_PERIOD, Duration.ofSeconds(1))
                        .with(DSROptions.MAX_REQUEST_PERIOD, Duration.ofSeconds(8))
                        .with(DSROptions.SEND_BUFFER_TIMEOUT, Duration.ofSeconds(30)))
                .line(1, 2);

        Parcel parcel = mesh.sendAndSettle(1, 9);

        assertThat(mesh.frames.stream().filter(frame -> frame.from() == 1).map(frame -> frame.time()
                        .toSeconds()))
                .containsExactly(0L, 1L, 3L, 7L, 15L, 23L);
        assertThat(parcel.drops).containsExactly("dsr.no-route");
        assertThat(parcel.handedBack).isTrue();
    }

    @Test
    void manyPacketsShareOneDiscoveryAndKeepTheirOrder() {
        Mesh<A> mesh = mesh().line(1, 2, 3);
        List<Trace> arrivals = new ArrayList<>();
        mesh.top(3).xOpenEnable(Plug.NUMBER, (ends, message) -> arrivals.add(message.trace()));

        List<Parcel> parcels =
                IntStream.range(0, 10).mapToObj(i -> mesh.send(1, 3)).toList();
        mesh.settle();

        assertThat(arrivals).isEqualTo(parcels);
        assertThat(mesh.count(2, "requests-relayed")).isEqualTo(1);
    }

    @Test
    void aFullPacketCrossesTheLongestRoute() {
        Mesh<A> mesh = mesh(Options.NONE.with(DSROptions.MAX_HOPS, 8)).line(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
        int mtu = mesh.mtu();

        Parcel tooFar = mesh.sendAndSettle(0, 9);
        Parcel full = mesh.send(1, plug.address(9), mtu);
        mesh.settle();

        assertThat(tooFar.drops).containsExactly("dsr.no-route");
        assertThat(full.deliveredTo).containsExactly(9);
        assertThat(mesh.carriers(full)).hasSize(8);
    }

    @Test
    void aNeighborThatCanStillBeHeardIsTriedForLonger() {
        Mesh<A> mesh = mesh().line(1, 2, 3);
        mesh.sendAndSettle(1, 2);
        mesh.sendAndSettle(2, 3);
        AtomicInteger copies = new AtomicInteger();
        mesh.loses = (frame, listener) -> frame.from() == 1 && copies.incrementAndGet() <= 7;

        Parcel parcel = mesh.send(1, 2);
        for (int i = 0; i < 40; i++) {
            mesh.send(2, 3);
            mesh.time.advance(Duration.ofSeconds(3));
        }

        assertThat(parcel.deliveredTo).containsExactly(2);
        assertThat(mesh.count(1, "links-broken")).isZero();
    }

    @Test
    void aRouteErrorMovesTheOriginsQueueToAnotherRoute() {
        Mesh<A> mesh = mesh(Options.NONE.with(DSROptions.SALVAGING, false)).line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        mesh.line(1, 4, 3).cut(2, 3);

        List<Parcel> parcels = IntStream.range(0, 60)
                .mapToObj(i -> mesh.send(1, plug.address(3), queueingSize()))
                .toList();
        mesh.settle();

        assertThat(parcels.subList(40, 60))
                .allSatisfy(parcel -> assertThat(parcel.deliveredTo).containsExactly(3));
    }

    @Test
    void aDeadNeighborDoesNotBlockAHealthyOne() {
        Mesh<A> mesh = mesh().line(2, 1, 3);
        mesh.sendAndSettle(1, 2);
        mesh.sendAndSettle(1, 3);
        mesh.stop(2);

        IntStream.range(0, 150).forEach(i -> mesh.send(1, 2));

        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).containsExactly(3);
    }

    @Test
    void aFullSendBufferAllArrives() {
        Mesh<A> mesh = mesh().line(1, 2);

        List<Parcel> parcels =
                IntStream.range(0, 64).mapToObj(i -> mesh.send(1, 2)).toList();
        mesh.settle();

        assertThat(parcels).allSatisfy(parcel -> assertThat(parcel.deliveredTo).containsExactly(2));
    }

    @Test
    void steadyTrafficToAnAbsentTargetKeepsTheLongestBackOff() {
        Mesh<A> mesh = new Mesh<>(plug, Mesh.WIRE, Options.NONE, 1).line(1, 2);

        for (int i = 0; i < 300; i++) {
            Parcel parcel = mesh.send(1, 9);
            mesh.time.advance(Duration.ofSeconds(1));
            assertThat(parcel.drops).isEmpty();
        }

        assertThat(mesh.count(1, "requests-sent")).isBetween(33L, 36L);
    }

    @Test
    void theOriginReroutesItsOwnPacketWhenItsFirstHopGoes() {
        Mesh<A> mesh = mesh().line(1, 2, 4);
        mesh.sendAndSettle(1, 4);
        mesh.line(1, 3, 4).stop(2);

        Parcel parcel = mesh.sendAndSettle(1, 4);

        assertThat(parcel.deliveredTo).containsExactly(4);
        assertThat(mesh.carriers(parcel)).containsExactly(1, 3);
    }

    @Test
    void aRouteErrorMakesTheOriginFindAnotherWay() {
        Mesh<A> mesh = mesh(Options.NONE.with(DSROptions.SALVAGING, false)).line(1, 2, 3, 4);
        mesh.sendAndSettle(1, 4);
        mesh.line(1, 5, 6, 7, 4).cut(3, 4);

        Parcel lost = mesh.sendAndSettle(1, 4);
        Parcel next = mesh.sendAndSettle(1, 4);

        assertThat(lost.drops).contains("dsr.link-broken");
        assertThat(mesh.count(3, "errors-sent")).isEqualTo(1);
        assertThat(mesh.carriers(next)).containsExactly(1, 5, 6, 7);
        assertThat(next.deliveredTo).containsExactly(4);
    }

    @Test
    void aBroadcastReachesEveryNodeOnceAndTeachesTheWayBack() {
        Mesh<A> mesh = mesh().line(1, 2, 4, 5).line(1, 3, 4);

        Parcel broadcast = mesh.send(1, plug.broadcast(), mesh.mtu());
        mesh.settle();
        assertThat(mesh.frames).hasSize(5);
        Parcel answer = mesh.sendAndSettle(5, 1);

        assertThat(broadcast.deliveredTo).containsExactlyInAnyOrder(2, 3, 4, 5);
        assertThat(answer.deliveredTo).containsExactly(1);
        assertThat(mesh.total("requests-sent")).isZero();
    }

    @Test
    void aStormOfBroadcastsIsLimitedAndDoesNotStopDiscovery() {
        Mesh<A> mesh = mesh().line(1, 2, 3);

        IntStream.range(0, 100).forEach(i -> mesh.send(1, plug.broadcast(), 10));
        Parcel parcel = mesh.sendAndSettle(1, 3);

        assertThat(mesh.count(1, "broadcast-rate-limit")).isEqualTo(92);
        assertThat(parcel.deliveredTo).containsExactly(3);
    }

    @Test
    void packetsForADeadTargetDoNotDisplaceOthers() {
        Mesh<A> mesh = mesh().line(1, 2, 3);

        Parcel wanted = mesh.send(1, 3);
        List<Parcel> doomed =
                IntStream.range(0, 200).mapToObj(i -> mesh.send(1, 9)).toList();
        mesh.settle();

        assertThat(wanted.deliveredTo).containsExactly(3);
        assertThat(doomed).allSatisfy(parcel -> assertThat(parcel.drops).hasSize(1));
        assertThat(mesh.count(1, "send-buffer-full")).isEqualTo(137);
    }

    @Test
    void aRestartedNodeIsHeardAtOnce() {
        Mesh<A> mesh = mesh().line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        mesh.stop(1);
        mesh.start(1);

        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).containsExactly(3);
    }

    @Test
    void timersFollowTheLinkAndCanBeSet() {
        DSRModule<A> fast =
                new Mesh<>(plug, Mesh.WIRE, Options.NONE, 1).line(1, 2).dsr(1);
        DSRModule<A> slow = mesh().line(1, 2).dsr(1);

        assertThat(fast.xControl(DSROptions.REQUEST_PERIOD.get())).contains(Duration.ofMillis(500));
        assertThat(fast.xControl(DSROptions.BROADCAST_JITTER.get())).contains(Duration.ofMillis(10));
        assertThat(slow.xControl(DSROptions.BROADCAST_JITTER.get()).orElseThrow())
                .isGreaterThan(Mesh.RADIO.airtime(256));
        slow.xControl(DSROptions.REQUEST_PERIOD.set(Duration.ofSeconds(7)));
        assertThat(slow.xControl(DSROptions.REQUEST_PERIOD.get())).contains(Duration.ofSeconds(7));
    }

    @Test
    void damagedFramesNeverThrowAndTheMeshGoesOn() {
        Mesh<A> mesh = mesh().line(1, 2, 3, 4);
        mesh.sendAndSettle(1, 4);
        mesh.cut(3, 4);
        mesh.sendAndSettle(1, 4);
        mesh.line(3, 4);
        List<Mesh.Frame> genuine = List.copyOf(mesh.frames);
        Random random = new Random(1);

        for (int i = 0; i < 3000; i++) {
            Message frame = Message.of(
                    genuine.get(random.nextInt(genuine.size())).message().toBytes());
            frame.setU8(random.nextInt(frame.length()), random.nextInt(256));
            mesh.inject(
                    1 + random.nextInt(4),
                    random.nextInt(4) == 0 ? frame.truncate(random.nextInt(frame.length())) : frame);
        }
        mesh.settle();
        mesh.time.advance(Duration.ofHours(1));

        assertThat(mesh.drops(2)).containsKeys("dsr.truncated", "dsr.bad-option-length");
        assertThat(mesh.sendAndSettle(1, 4).deliveredTo).containsExactly(4);
    }
}
