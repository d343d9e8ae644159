package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import io.pixstack.it.dsr.Mesh.Parcel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Route Maintenance on a link that reports nothing, and claims to be a wire. */
class SilentLinkTest {
    private final Mesh<NumberPlug.Id> mesh = new Mesh<>(new NumberPlug(), Mesh.WIRE, Options.NONE, 1);

    @Test
    void onePacketTestsANeighborThatHasGoneAndTheRestWait() {
        mesh.line(1, 2).sendAndSettle(1, 2);
        mesh.time.advance(Duration.ofSeconds(5));
        mesh.stop(2);

        List<Parcel> parcels = Stream.generate(() -> mesh.send(1, 2)).limit(10).toList();
        mesh.settle();

        assertThat(parcels.stream().filter(each -> !mesh.carriers(each).isEmpty()))
                .containsExactly(parcels.get(0));
        assertThat(parcels).allMatch(each -> each.handedBack);
    }

    @Test
    void packetsThatWentUnconfirmedOverABrokenLinkGoAgainThoughNoneFollows() {
        mesh.line(1, 2).send(1, 2);
        mesh.time.advanceUntil(() -> mesh.count(2, "acks-sent") == 1, Duration.ofSeconds(1));
        mesh.time.advance(Duration.ofMillis(10));
        mesh.cut(1, 2);
        mesh.line(1, 3, 2);
        long unconfirmed = mesh.count(1, "sent-unconfirmed");

        List<Parcel> parcels = List.of(mesh.send(1, 2), mesh.send(1, 2));
        assertThat(mesh.count(1, "sent-unconfirmed")).isEqualTo(unconfirmed + 2);
        mesh.settle();

        assertThat(parcels).allSatisfy(each -> assertThat(each.deliveredTo).containsExactly(2));
    }

    @Test
    void burstsThatOverflowTheBufferAllGoInOrder() {
        mesh.line(2, 1, 3).sendAndSettle(1, 2);
        mesh.sendAndSettle(1, 3);
        mesh.time.advance(Duration.ofSeconds(5));
        mesh.frames.clear();

        List<Parcel> first = Stream.generate(() -> mesh.send(1, 2)).limit(200).toList();
        List<Parcel> second = Stream.generate(() -> mesh.send(1, 3)).limit(400).toList();
        mesh.settle();

        for (List<Parcel> burst : List.of(first, second)) {
            assertThat(burst).allSatisfy(each -> assertThat(each.deliveredTo).hasSize(1));
            assertThat(mesh.frames.stream().flatMap(frame -> burst.stream().filter(frame::carries)))
                    .containsExactlyElementsOf(burst);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10, 40, 300})
    void aSteadyStreamNeverWaitsForAnAcknowledgement(int oneWayMillis) {
        mesh.line(1, 2).delay = Duration.ofMillis(oneWayMillis);
        stream(1000, Duration.ofMillis(5), 0);

        for (int i = 0; i < 200; i++) {
            assertThat(mesh.carriers(mesh.send(1, 2))).containsExactly(1);
            mesh.time.advance(Duration.ofMillis(5));
        }
    }

    @Test
    void acknowledgementsAreAskedForLessOftenWhenTheyQueue() {
        mesh.line(1, 2);
        stream(200, Duration.ofMillis(250), 0);
        long whenEven = mesh.count(2, "acks-sent");

        List<Parcel> parcels = stream(200, Duration.ofMillis(250), 40);

        assertThat(mesh.count(2, "acks-sent") - whenEven).isLessThan(whenEven / 2);
        assertThat(mesh.count(1, "links-broken")).isZero();
        assertThat(parcels).allSatisfy(each -> assertThat(each.deliveredTo).containsExactly(2));
    }

    @Test
    void aBacklogGoesAFewAtATimeWhileAcknowledgementsQueue() {
        mesh.line(1, 2);
        stream(100, Duration.ofMillis(250), 100);
        mesh.delay = Duration.ofMillis(20);
        mesh.settle();

        List<Parcel> backlog = Stream.generate(() -> mesh.send(1, 2)).limit(60).toList();
        mesh.time.advance(Duration.ofMillis(50));

        assertThat(backlog.stream().filter(each -> !mesh.carriers(each).isEmpty()))
                .hasSizeBetween(2, 18);
        mesh.settle();
        assertThat(backlog).allSatisfy(each -> assertThat(each.deliveredTo).containsExactly(2));
    }

    private List<Parcel> stream(int count, Duration gap, int mostQueueingMillis) {
        Random random = new Random(1);
        List<Parcel> parcels = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            if (mostQueueingMillis > 0) {
                mesh.delay = Duration.ofMillis(random.nextInt(mostQueueingMillis));
            }
            parcels.add(mesh.send(1, 2));
            mesh.time.advance(gap);
        }
        return parcels;
    }
}
