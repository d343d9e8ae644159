package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.address.Address;
import io.pixstack.api.config.Options;
import io.pixstack.dsr.DSROptions;
import io.pixstack.it.dsr.Mesh.Parcel;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What holds where DSR itself confirms and repeats packets, with no reliable link under it. */
abstract class AcknowledgementScenarios<A extends Address> extends FlagScenarios<A> {
    AcknowledgementScenarios(Plug<A> plug) {
        super(plug);
    }

    @Test
    void aLostAcknowledgementDeliversNothingTwice() {
        Mesh<A> mesh = mesh().line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        AtomicInteger lost = new AtomicInteger();
        // The first two things that each of the others says to the node before it.
        Map<Integer, Integer> said = new HashMap<>();
        mesh.loses = (frame, listener) ->
                listener < frame.from() && said.merge(frame.from(), 1, Integer::sum) <= 2 && lost.incrementAndGet() > 0;

        Parcel parcel = mesh.sendAndSettle(1, 3);

        assertThat(lost).hasValue(4);
        assertThat(parcel.deliveredTo).containsExactly(3);
        assertThat(mesh.count(2, "duplicate")).isPositive();
        assertThat(mesh.count(3, "duplicate")).isPositive();
        assertThat(mesh.count(2, "links-broken") + mesh.count(1, "links-broken"))
                .isZero();
    }

    @Test
    void aLostPacketIsSentAgainByTheHopThatLostIt() {
        Mesh<A> mesh = mesh().line(1, 2, 3);
        mesh.sendAndSettle(1, 3);
        AtomicInteger copies = new AtomicInteger();
        mesh.loses =
                (frame, listener) -> listener == 3 && frame.message().trace() != null && copies.incrementAndGet() <= 3;

        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).containsExactly(3);
        assertThat(mesh.count(2, "retransmissions")).isEqualTo(3);
        assertThat(mesh.count(1, "retransmissions")).isZero();
    }

    @Test
    void aSilentNeighborGetsExactlyTheAllowedRepeats() {
        Mesh<A> mesh = mesh().line(1, 2);
        mesh.sendAndSettle(1, 2);
        mesh.stop(2);

        mesh.sendAndSettle(1, 2);

        assertThat(mesh.count(1, "retransmissions")).isEqualTo(4);
    }

    @Test
    void learnsThatAWireIsLongerThanItLooks() {
        Mesh<A> mesh = new Mesh<>(plug, Mesh.WIRE, Options.NONE, 1).line(1, 2);
        mesh.delay = Duration.ofMillis(200);

        for (int i = 0; i < 20; i++) {
            mesh.send(1, 2);
            mesh.time.advance(Duration.ofSeconds(3));
        }

        assertThat(mesh.count(1, "retransmissions")).isEqualTo(1);
    }

    @Test
    void closingCountsWhatWasHeldAndLeavesNoTimer() {
        Mesh<A> mesh = mesh().line(1, 2);
        mesh.sendAndSettle(1, 2);
        mesh.stop(2);
        List<Parcel> held = List.of(mesh.send(1, 2), mesh.send(1, 9));
        mesh.time.advance(Duration.ofSeconds(1));

        mesh.stop(1);

        assertThat(held).allSatisfy(parcel -> assertThat(parcel.drops).containsExactly("dsr.closed"));
        assertThat(mesh.time.pendingTasks()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0, 3", "1, 1"})
    void passiveAcknowledgementsLeaveOnlyTheLastHopToAsk(int passiveTries, int acks) {
        Mesh<A> mesh = mesh(Options.NONE.with(DSROptions.TRY_PASSIVE_ACKS, passiveTries))
                .line(1, 2, 3, 4);
        mesh.sendAndSettle(1, 4);
        mesh.frames.clear();

        assertThat(mesh.sendAndSettle(1, 4).deliveredTo).containsExactly(4);
        assertThat(mesh.frames).hasSize(3 + acks);
    }
}
