package io.pixstack.node.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.pixstack.node.lab.spec.LabSpec;
import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AccountingTest {
    private static final String ONE_PACKET = "traffic: [{from: a, to: c, count: 1}]\n";

    @Test
    void aDeliveredPacketHasItsLatencyHopsAndPath() {
        LabResults results = Toys.lab(Toys.row() + ONE_PACKET).run();

        assertThat(results.total().deliveryRatio()).hasValue(1);
        assertThat(results.total().meanLatency()).contains(Duration.ofMillis(15));
        assertThat(results.total().meanHops()).hasValue(2);
        assertThat(results.flows().get(0).path()).containsExactly("a", "b", "c");
    }

    @Test
    void onlyTheFirstCopyIsADelivery() {
        LabResults.Traffic total =
                Toys.lab(Toys.row("copies: 3", "", "") + ONE_PACKET).run().total();

        assertThat(total.delivered()).isEqualTo(1);
        assertThat(total.duplicates()).isEqualTo(2);
    }

    @Test
    void aLossOnTheMediumIsTheReasonOnlyUntilThePacketIsSentAgain() {
        Lab lab = Toys.lab(Toys.row("copies: 2", "", "") + ONE_PACKET);
        lab.cut("b", "c");
        lab.runFor(Duration.ofSeconds(5));
        assertThat(lab.results().total().drops()).containsExactly(entry("wire.cut", 1L));

        lab.restore("b", "c");
        lab.runFor(Duration.ofMillis(5001));
        assertThat(lab.results().total().drops()).isEmpty();
        assertThat(lab.results().total().inFlight()).isEqualTo(1);
        assertThat(lab.run().total().delivered()).isEqualTo(1);
    }

    @Test
    void aLayersReasonOutranksTheMediums() {
        LabResults results = Toys.lab(Toys.row("give-up: true", "", "loss: 100%") + ONE_PACKET)
                .run();

        assertThat(results.total().drops()).containsExactly(entry("flood.gave-up", 1L));
        assertThat(results.framesLost()).containsExactly(entry("wire.loss", 1L));
    }

    @Test
    void aPacketIsDeliveredIfAnyCopyArrives() {
        LabResults.Traffic total =
                Toys.lab(Toys.row("give-up: true", "", "") + ONE_PACKET).run().total();

        assertThat(total.delivered()).isEqualTo(1);
        assertThat(total.drops()).isEmpty();
    }

    @Test
    void aPacketThatIsHeardAndIgnoredDoesNotStayInFlight() {
        Lab lab = Toys.lab(Toys.row("", "relay: false", "") + ONE_PACKET);
        lab.runFor(Duration.ofSeconds(1));
        assertThat(lab.results().total().inFlight()).isEqualTo(1);

        assertThat(lab.run().total().drops()).containsExactly(entry("lab.unclaimed", 1L));
    }

    @Test
    void routingFramesAreThoseThatTheirSendersMark() {
        Lab lab = Toys.lab(Toys.row());
        lab.command("a", "poke b");

        assertThat(lab.results().transmissions()).isEqualTo(3);
        assertThat(lab.results().routingTransmissions()).isEqualTo(1);
        assertThat(lab.results().routingBytes()).isEqualTo(9);
    }

    @Property(seed = "1", tries = 20)
    void onALossyWireEveryPacketIsDeliveredOrMatchesALostFrame(@ForAll long seed) {
        LabSpec spec = Toys.spec(Toys.row("", "", "loss: 30%, jitter: 1s")
                + "traffic: [{from: a, to: c, every: 1s, jitter: 1s, count: 200}]\nduration: 10m");
        LabResults results = Lab.of(spec.withSeed(seed), Toys.PLUGINS).run();

        assertThat(results.total().drops()).isEqualTo(results.framesLost());
        assertThat(results.total().delivered() + results.total().dropped()).isEqualTo(200);
    }
}
