package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.address.Address;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.dsr.DSRModule;
import io.pixstack.dsr.DSROptions;
import io.pixstack.it.dsr.Mesh.Parcel;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each flag, on and off, and what must hold whatever happens. */
abstract class FlagScenarios<A extends Address> extends CoreScenarios<A> {
    FlagScenarios(Plug<A> plug) {
        super(plug);
    }

    private Mesh<A> with(Option<Boolean> flag, boolean on) {
        return mesh(Options.NONE.with(flag, on));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void unidirectionalLinksCarryTrafficRoundAOneWayRing(boolean on) {
        Mesh<A> mesh = with(DSROptions.UNIDIRECTIONAL_LINKS, on)
                .oneWay(1, 2)
                .oneWay(2, 3)
                .oneWay(3, 4)
                .oneWay(4, 1);

        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).hasSize(on ? 1 : 0);
        assertThat(mesh.sendAndSettle(3, 2).deliveredTo).hasSize(on ? 1 : 0);
        assertThat(mesh.total("links-broken") == 0).isEqualTo(on);
    }

    @Test
    void overOneWayLinksARequestForAnotherNodeDoesNotMakeTheNextReplyAFlood() {
        Mesh<A> mesh = mesh(Options.NONE
                        .with(DSROptions.UNIDIRECTIONAL_LINKS, true)
                        .with(DSROptions.CACHE_OVERHEARD_ROUTES, false)
                        .with(DSROptions.SEND_BUFFER_TIMEOUT, Duration.ofSeconds(20)))
                .line(1, 2, 3);
        mesh.sendAndSettle(2, 1);
        mesh.time.advance(Duration.ofMinutes(5));
        mesh.stop(1);
        mesh.start(1);
        mesh.sendAndSettle(1, 9);
        long floods = mesh.count(3, "requests-relayed");

        assertThat(mesh.sendAndSettle(1, 2).deliveredTo).containsExactly(2);
        assertThat(mesh.count(3, "requests-relayed")).isEqualTo(floods);
    }

    @Test
    void theBlacklistSteersDiscoveryRoundAOneWayLinkUntilItWorksAgain() {
        Mesh<A> mesh = with(DSROptions.REPLIES_FROM_CACHE, false).oneWay(1, 4).line(1, 2, 3, 4, 5);

        Parcel parcel = mesh.send(1, 5);
        assertThat(mesh.time.advanceUntil(() -> !parcel.deliveredTo.isEmpty(), Duration.ofMinutes(10)))
                .isTrue();

        assertThat(mesh.carriers(parcel)).containsExactly(1, 2, 3, 4);
        assertThat(mesh.rows(4, "dsr-blacklist")).containsExactly(List.of(plug.address(1), "probable"));
        mesh.line(1, 4).time.advance(Duration.ofMinutes(5));
        mesh.sendAndSettle(1, 9);
        assertThat(mesh.rows(4, "dsr-blacklist")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void cachingOverheardRoutesSparesABystanderADiscovery(boolean on) {
        Mesh<A> mesh =
                with(DSROptions.CACHE_OVERHEARD_ROUTES, on).line(1, 2, 3, 4).line(2, 5);
        mesh.sendAndSettle(1, 4);

        assertThat(mesh.sendAndSettle(5, 4).deliveredTo).containsExactly(4);
        assertThat(mesh.count(5, "requests-sent")).isEqualTo(on ? 0 : 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void routeErrorsStopTheOriginUsingABrokenRoute(boolean on) {
        Mesh<A> mesh = mesh(Options.NONE.with(DSROptions.ROUTE_ERRORS, on).with(DSROptions.SALVAGING, false))
                .line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        mesh.line(1, 4, 5, 3).cut(2, 3);
        mesh.sendAndSettle(1, 3);

        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).hasSize(on ? 1 : 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReplyFromTheCacheEndsADiscoveryAtTheFirstHop(boolean on) {
        Mesh<A> mesh = with(DSROptions.REPLIES_FROM_CACHE, on).line(2, 3, 4);
        mesh.sendAndSettle(2, 4);
        long relayed = mesh.total("requests-relayed");

        assertThat(mesh.line(1, 2).sendAndSettle(1, 4).deliveredTo).containsExactly(4);
        assertThat(mesh.total("requests-relayed") - relayed).isEqualTo(on ? 0 : 2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void preventingStormsSilencesTheNeighborsWithLongerRoutes(boolean on) {
        Mesh<A> mesh = with(DSROptions.PREVENT_REPLY_STORMS, on)
                .line(2, 9)
                .line(3, 5, 6, 9)
                .line(4, 7, 8, 9);
        List.of(2, 3, 4).forEach(node -> mesh.sendAndSettle(node, 9));
        long before = mesh.total("replies-from-cache");

        assertThat(mesh.line(2, 1, 3).line(1, 4).sendAndSettle(1, 9).deliveredTo)
                .containsExactly(9);
        assertThat(mesh.total("replies-from-cache") - before).isEqualTo(on ? 1 : 3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void salvagingSavesAPacketWhoseLinkBreaks(boolean on) {
        Mesh<A> mesh = mesh(Options.NONE.with(DSROptions.SALVAGING, on).with(DSROptions.QUEUE_FOR_BROKEN_LINK, false))
                .line(2, 4, 3);
        mesh.sendAndSettle(2, 3);
        mesh.line(1, 2, 3).sendAndSettle(3, 1);
        mesh.cut(2, 3);

        Parcel parcel = mesh.sendAndSettle(1, 3);

        assertThat(parcel.deliveredTo).hasSize(on ? 1 : 0);
        assertThat(mesh.count(2, "packets-salvaged")).isEqualTo(on ? 1 : 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void queuingLetsARelayFindAWayThatItDidNotKnow(boolean on) {
        Mesh<A> mesh = with(DSROptions.QUEUE_FOR_BROKEN_LINK, on).line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        mesh.line(2, 4, 3).cut(2, 3);

        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).hasSize(on ? 1 : 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aGratuitousReplyShortensARoute(boolean on) {
        Mesh<A> mesh = with(DSROptions.GRATUITOUS_REPLIES, on).line(1, 2, 3, 4, 5);
        mesh.sendAndSettle(1, 5);
        mesh.line(2, 4).sendAndSettle(1, 5);

        assertThat(mesh.carriers(mesh.sendAndSettle(1, 5))).isEqualTo(on ? List.of(1, 2, 4) : List.of(1, 2, 3, 4));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void spreadingAnErrorClearsTheCachesOfNodesOffTheRoute(boolean on) {
        Mesh<A> mesh = mesh(Options.NONE.with(DSROptions.SPREAD_ERRORS, on).with(DSROptions.SALVAGING, false))
                .line(5, 1, 2, 3, 4);
        mesh.sendAndSettle(5, 4);
        mesh.cut(3, 4);
        mesh.sendAndSettle(1, 4);

        mesh.send(1, 4);
        mesh.time.advance(Duration.ofSeconds(1));

        assertThat(mesh.rows(5, "dsr-routes").stream()
                        .anyMatch(row -> row.get(0).equals(plug.address(4))))
                .isEqualTo(!on);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aGatewayAnswersForItsExternalNetwork(boolean on) {
        Mesh<A> mesh = with(DSROptions.EXTERNAL_NETWORKS, on).line(1, 2, 3);
        mesh.makeGateway(3, 9);

        assertThat(mesh.sendAndSettle(1, 9).deliveredTo).isEqualTo(on ? List.of(3) : List.of());
    }

    @Test
    void anErrorIsSpreadOnlyOnce() {
        Mesh<A> mesh = with(DSROptions.SALVAGING, false).line(1, 2, 3, 4);
        mesh.sendAndSettle(1, 4);
        mesh.cut(3, 4);
        mesh.sendAndSettle(1, 4);
        mesh.line(3, 4).sendAndSettle(1, 4);

        mesh.sendAndSettle(1, 9);

        assertThat(mesh.rows(1, "dsr-routes")).anyMatch(row -> row.get(0).equals(plug.address(4)));
    }

    @Test
    void aGatewayThatLosesItsWayOutSaysSo() {
        Mesh<A> mesh = with(DSROptions.EXTERNAL_NETWORKS, true).line(2, 1, 3);
        mesh.makeGateway(2, 9);
        mesh.sendAndSettle(1, 9);
        mesh.dsr(2).setExternalNetwork(address -> false);
        mesh.makeGateway(3, 9);

        assertThat(mesh.sendAndSettle(1, 9).drops).containsExactly("dsr.no-route");
        assertThat(mesh.sendAndSettle(1, 9).deliveredTo).containsExactly(3);
    }

    @Test
    void aScanOfAbsentNodesDoesNotHideALiveOne() {
        Mesh<A> mesh = mesh().line(1, 2, 3, 4);
        IntStream.range(10, 16).forEach(absent -> mesh.send(1, absent));
        IntStream.range(5, 10).forEach(absent -> mesh.send(1, absent));

        Parcel parcel = mesh.send(1, 4);
        mesh.time.advance(Duration.ofSeconds(40));

        assertThat(parcel.deliveredTo).containsExactly(4);
    }

    @Test
    void aFullPacketCanBeSalvagedOntoTheLongestRoute() {
        Mesh<A> mesh = mesh(Options.NONE.with(DSROptions.MAX_HOPS, 2)).line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        mesh.line(2, 4, 3).cut(2, 3);

        Parcel parcel = mesh.send(1, plug.address(3), mesh.mtu());
        mesh.settle();

        assertThat(parcel.deliveredTo).containsExactly(3);
    }

    @Test
    void aFlagIsRefusedWithoutItsPrerequisite() {
        DSRModule<A> dsr = mesh().line(1, 2).dsr(1);

        dsr.xControl(DSROptions.REPLIES_FROM_CACHE.set(false));

        assertThat(dsr.xControl(DSROptions.PREVENT_REPLY_STORMS.get())).contains(false);
        assertThatThrownBy(() -> dsr.xControl(DSROptions.PREVENT_REPLY_STORMS.set(true)))
                .hasMessageContaining("needs replies-from-cache");
        assertThatThrownBy(() -> mesh(Options.NONE
                                .with(DSROptions.SPREAD_ERRORS, true)
                                .with(DSROptions.ROUTE_ERRORS, false))
                        .line(1, 2))
                .hasMessageContaining("needs route-errors");
    }

    @Test
    void aLinkThatAcknowledgesNeedsNoOtherAndReportsABreakAtOnce() {
        Mesh<A> mesh = mesh();
        mesh.linkAcknowledges = true;
        mesh.line(1, 2, 3).sendAndSettle(1, 3);
        mesh.stop(2);
        // A link that has only just delivered would get a second chance.
        mesh.time.advance(Duration.ofMinutes(1));

        Parcel parcel = mesh.send(1, 3);
        mesh.time.advance(Duration.ofSeconds(1));
        mesh.line(1, 4, 3).settle();

        assertThat(parcel.deliveredTo).containsExactly(3);
        assertThat(mesh.count(1, "links-broken")).isEqualTo(1);
        assertThat(mesh.total("acks-sent") + mesh.total("retransmissions")).isZero();
    }

    @Test
    void theFirstRequestAsksOnlyTheNeighborsAndNoneGoesPastTheHopLimit() {
        Mesh<A> mesh = mesh(Options.NONE
                        .with(DSROptions.DISCOVERY_HOP_LIMIT, 2)
                        .with(DSROptions.REPLIES_FROM_CACHE, false))
                .line(1, 2, 3, 4);

        assertThat(mesh.sendAndSettle(1, 2).deliveredTo).hasSize(1);
        assertThat(mesh.total("requests-relayed")).isZero();
        assertThat(mesh.sendAndSettle(1, 4).deliveredTo).isEmpty();
        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).hasSize(1);
    }

    @Property(seed = "1", tries = 150)
    void afterAnyHistoryNothingLoopedOrRepeatedAndDeliveryResumes(
            @ForAll long seed, @ForAll boolean radio, @ForAll boolean oneWayAllowed, @ForAll DSROptions.Cache cache) {
        Random random = new Random(seed);
        // Without holdoff every packet is confirmed, so DSR itself must account for each.
        Options options = Options.NONE
                .with(DSROptions.MAINT_HOLDOFF_TIME, Duration.ZERO)
                .with(DSROptions.UNIDIRECTIONAL_LINKS, oneWayAllowed)
                .with(DSROptions.CACHE, cache);
        Mesh<A> mesh = new Mesh<>(plug, radio ? Mesh.RADIO : Mesh.WIRE, options, seed);
        int nodes = 3 + random.nextInt(6);
        IntStream.range(0, nodes).forEach(mesh::start);
        for (int i = 0; i < 2 * nodes; i++) {
            rewire(mesh, random, nodes);
        }
        double loss = random.nextDouble() / 3;
        mesh.loses = (frame, listener) -> random.nextDouble() < loss;
        Map<Parcel, Integer> destinations = new LinkedHashMap<>();
        for (int i = 0; i < 30; i++) {
            int from = random.nextInt(nodes);
            int to = (from + 1 + random.nextInt(nodes - 1)) % nodes;
            destinations.put(mesh.send(from, to), to);
            mesh.time.advance(Duration.ofMillis(random.nextInt(radio ? 30_000 : 1000)));
            if (random.nextInt(4) == 0) {
                rewire(mesh, random, nodes);
            } else if (random.nextInt(8) == 0) {
                mesh.stop(to);
                mesh.start(to);
            }
        }
        mesh.loses = (frame, listener) -> false;
        mesh.settle();

        destinations.forEach((parcel, to) -> {
            assertThat(parcel.deliveredTo).allMatch(to::equals);
            assertThat(parcel.receivers).doesNotHaveDuplicates();
            assertThat(parcel.deliveredTo.size() + parcel.drops.size())
                    .as(() -> "accounted for: " + mesh.history(parcel))
                    .isPositive();
        });
        assertThat(mesh.total("route-loop")).as("routes that repeat a node").isZero();
        for (int to = 1; to < nodes; to++) {
            if (mesh.hasPath(0, to, !oneWayAllowed) && mesh.hasPath(to, 0, !oneWayAllowed)) {
                int target = to;
                assertThat(IntStream.range(0, 4).anyMatch(attempt -> !mesh.sendAndSettle(0, target)
                                .deliveredTo
                                .isEmpty()))
                        .as("0 reaches " + to)
                        .isTrue();
            }
        }
    }

    private void rewire(Mesh<A> mesh, Random random, int nodes) {
        int a = random.nextInt(nodes);
        int b = (a + 1 + random.nextInt(nodes - 1)) % nodes;
        mesh.cut(a, b);
        int kind = random.nextInt(5);
        if (kind < 2) {
            mesh.line(a, b);
        } else if (kind < 4) {
            mesh.oneWay(a, b);
        }
    }

    @ParameterizedTest
    @EnumSource(DSROptions.Cache.class)
    void onlyTheLinkCacheLeavesALossyShortCut(DSROptions.Cache cache) {
        Mesh<A> mesh = mesh(Options.NONE.with(DSROptions.CACHE, cache).with(DSROptions.MAX_MAINT_REXMT, 15))
                .line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        mesh.line(1, 3).sendAndSettle(3, 2);
        AtomicInteger frames = new AtomicInteger();
        mesh.loses = (frame, listener) -> frame.from() == 1 && listener == 3 && frames.incrementAndGet() % 4 != 0;

        for (int i = 0; i < 10; i++) {
            mesh.sendAndSettle(1, 3);
            // Overhearing this keeps the long way in the cache.
            mesh.sendAndSettle(2, 3);
        }

        assertThat(mesh.carriers(mesh.sendAndSettle(1, 3)))
                .isEqualTo(cache == DSROptions.Cache.LINK ? List.of(1, 2) : List.of(1));
    }
}
