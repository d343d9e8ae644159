package io.pixstack.linkstate;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Route;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedPseudograph;

class ConvergenceTest {
    @Property(tries = 60, seed = "7")
    void afterLossCutsAndRestartsDatabasesAgreeAndRoutesAreShortest(@ForAll long seed) {
        Network net = new Network(seed);
        Random random = net.random;
        int size = 3 + random.nextInt(10);
        for (int router = 2; router <= size; router++) {
            net.line(router, 1 + random.nextInt(router - 1));
        }
        for (int extra = random.nextInt(size); extra > 0; extra--) {
            boolean shared = random.nextBoolean();
            net.join(
                    shared ? OSPFNetwork.BROADCAST : OSPFNetwork.POINT_TO_POINT,
                    random.ints(1, size + 1)
                            .distinct()
                            .limit(shared ? 2 + random.nextInt(Math.min(4, size - 1)) : 2)
                            .toArray());
        }
        net.segments.forEach(segment -> segment.costs.replaceAll((router, cost) -> 1 + random.nextInt(20)));
        int mtu = random.nextBoolean() ? 1500 : 160;
        IntStream.rangeClosed(1, size).forEach(router -> net.mtus.put(router, mtu));
        net.loss = 0.3 * random.nextDouble();
        net.startAll(Network.QUICK);
        for (int step = 0; step < 12; step++) {
            int router = 1 + random.nextInt(size);
            Network.Segment segment = net.segments.get(random.nextInt(net.segments.size()));
            if (random.nextBoolean()) {
                net.kill(router);
                net.run(random.nextInt(7)).start(router, Network.QUICK);
            } else {
                // Those of the spanning tree come back, so that the network ends in one piece.
                segment.cut = true;
                net.run(random.nextInt(10));
                segment.cut = segment.number >= size - 1 && random.nextBoolean();
            }
            net.run(random.nextInt(8));
        }
        net.loss = 0;
        net.run(60);

        for (int router : net.routers.keySet()) {
            assertThat(net.database(router)).isEqualTo(net.database(1));
            assertThat(net.warnings(router)).isEmpty();
            assertShortest(net, router);
        }
        AtomicInteger others = new AtomicInteger();
        net.tap = packet -> others.addAndGet(packet.datagram().getU8(21) == 1 ? 0 : 1);
        net.run(20);
        assertThat(others).as("packets other than hellos").hasValue(0);
    }

    private static void assertShortest(Network net, int router) {
        var graph = new DirectedWeightedPseudograph<Object, DefaultWeightedEdge>(DefaultWeightedEdge.class);
        net.routers.keySet().forEach(graph::addVertex);
        for (Network.Segment segment : net.segments) {
            graph.addVertex(segment);
            segment.costs.forEach((member, cost) -> {
                graph.setEdgeWeight(graph.addEdge(member, segment), cost);
                if (!segment.cut) {
                    graph.setEdgeWeight(graph.addEdge(segment, member), 0);
                }
            });
        }
        var paths = new DijkstraShortestPath<>(graph);
        assertThat(net.routers.get(router).stack().routes().all()).hasSameSizeAs(net.segments);
        for (Network.Segment target : net.segments) {
            if (!target.costs.containsKey(router)) {
                Route route = net.route(router, target.subnet().toString()).orElseThrow();
                Network.Segment first =
                        net.segments.get(Integer.parseInt(route.via().name().substring(1)));
                double onward = paths.getPathWeight(route.gateway().bits() & 0xff, target);

                assertThat((double) route.metric())
                        .isEqualTo(paths.getPathWeight(router, target))
                        .isEqualTo(first.costs.get(router) + onward);
                assertThat(first.cut).isFalse();
            }
        }
    }
}
