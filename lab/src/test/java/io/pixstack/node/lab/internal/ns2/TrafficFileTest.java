package io.pixstack.node.lab.internal.ns2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.node.lab.workload.Datagrams;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sizes and gaps here are those in ns-2.35's trace of the same lines. */
class TrafficFileTest {
    private static final String FLOW = """
            set udp [new Agent/UDP]
            $ns_ attach-agent $node_(3) $udp
            set null [new Agent/Null]
            $ns_ attach-agent $node_(1) $null
            set cbr [new Application/Traffic/CBR]
            $cbr attach-agent $udp
            $ns_ connect $udp $null
            $ns_ at 1.5 "$cbr start"
            """;

    @Test
    void readsWhatCbrgenWrote() throws IOException {
        TrafficFile file = read(Files.readString(Path.of("../examples/manet/cbr-a.tcl")));

        assertThat(file.flows()).hasSize(20);
        assertThat(file.warnings()).isEmpty();
        TrafficFile.Flow flow = file.flows().get(0);
        assertThat(List.of(flow.from().node(), flow.to().node(), datagrams(flow).size()))
                .containsExactly(0, 15, 64);
        assertThat(datagrams(flow).every()).hasMillis(250);
        assertThat(datagrams(flow).jitter()).hasMillis(125);
        assertThat(flow.start()).hasNanos(106_407_618_300L);
        assertThat(flow.stop()).isNull();
        assertThat(datagrams(flow).count()).isEqualTo(10_000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            $udp set fid_ 1|210|3750000
            $cbr set rate_ 64kb; $cbr set packetSize_ 512|512|64000000
            $cbr set rate_ 8kB; $cbr set packetSize_ 512|512|64000000
            $cbr set rate_ 0.01Mbps|210|168000000
            $cbr set rate_ 64KB/s|210|3281250
            $cbr set packet_size_ 100; $cbr set rate_ 1mb|100|800000
            $cbr set interval_ 250ms|210|250000000
            $cbr set interval_ 0.1; $cbr set packetSize_ 420|420|200000000
            $udp set packetSize_ 1400; $cbr set packetSize_ 1400; $cbr set interval_ 1|1400|1000000000
            """)
    void sizesAndGapsFollowNs2(String settings, int size, long nanos) throws IOException {
        assertThat(read(FLOW + settings).flows()).singleElement().satisfies(flow -> {
            assertThat(datagrams(flow).size()).isEqualTo(size);
            assertThat(datagrams(flow).every()).hasNanos(nanos);
            assertThat(datagrams(flow).jitter()).isZero();
        });
    }

    @Test
    void aClassDefaultReachesOnlyLaterSources() throws IOException {
        String setting = "Application/Traffic/CBR set packetSize_ 99\n";

        assertThat(datagrams(read(setting + FLOW).flows().get(0)).size()).isEqualTo(99);
        assertThat(datagrams(read(FLOW + setting).flows().get(0)).size()).isEqualTo(210);
    }

    @Test
    void udpSplitsALongPacket() throws IOException {
        TrafficFile file = read(FLOW + "$cbr set packetSize_ 2100");

        assertThat(file.flows()).extracting(flow -> datagrams(flow).size()).containsExactly(1000, 1000, 100);
        assertThat(file.warnings()).singleElement().asString().startsWith("t.tcl:5: 'cbr' has packets of 2100 bytes");
    }

    @Test
    void eachSpellIsAFlowAndTheyShareMaxpkts() throws IOException {
        TrafficFile file = read(FLOW + """
                $cbr set interval_ 0.25
                $cbr set maxpkts_ 10
                $ns_ at 9 "$cbr start"
                $ns_ at 2 "$cbr stop"
                """);

        assertThat(file.flows())
                .extracting(flow ->
                        flow.start() + " " + flow.stop() + " " + datagrams(flow).count())
                .containsExactly("PT1.5S PT2S 10", "PT9S null 8");
    }

    @Test
    void warnsOfASourceThatNeverStartsAndOfAnIntervalThatChanged() throws IOException {
        assertThat(read(FLOW.replace("start", "stop")).warnings())
                .singleElement()
                .asString()
                .contains("never sends");
        assertThat(read(FLOW + "$cbr set interval_ 0.1\n$cbr set packetSize_ 420")
                        .warnings())
                .singleElement()
                .asString()
                .contains("sends every 200ms");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            set e [new Application/Traffic/Pareto]|9: 'set e [new Application/Traffic/Pareto]' is not understood
            $cbr set rate_ 64kq|9: '64kq' cannot be a rate
            $cbr set rate_ $r|9: '$r' cannot be a rate; write a number such as 2.5, since
            $cbr set interval_ 0|9: '0' cannot be an interval
            $cbr set interval_ 5m|9: '5m' cannot be an interval
            $cbr set interval_ 1e-9|5: 'cbr' must send a packet between
            $cbr set packetsize_ 5|9: '$cbr set packetsize_ 5' is not understood; a CBR source has only packetSize_
            $cbr set packetSize_ 0|9: '0' cannot be a packet's size
            $cbr2 set random_ 1|9: '$cbr2' is not a source
            $cbr attach-agent $null|9: 'null' only receives
            $ns_ connect $udp $sink|9: '$sink' is not an agent
            $ns_ attach-agent $node_(3) $null|9: this flow is from node 3 to itself
            $ns_ at 5 "$cbr set rate_ 1Mb"|9: '$cbr set rate_ 1Mb' is not understood; a source can only start and stop
            set u [new Agent/UDP]; $cbr attach-agent $u|9: 'u' is on no node
            set u [new Agent/UDP]; $cbr attach-agent $u; $node_(0) attach $u|9: 'u' is connected to nothing
            set c [new Application/Traffic/CBR]|9: 'c' has no agent
            $node_(0) set X_ 1|9: '$node_(0) set X_ 1' is not understood; it belongs in a movement file
            $udp set packetSize_ 1; $cbr set packetSize_ 60000; $ns_ at 5 "$cbr start"|5: 'cbr' is past the limit of 100000 flows
            """)
    void aMistakeIsRefusedWithItsLineAndCause(String line, String message) {
        assertThatThrownBy(() -> read(FLOW + line))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("t.tcl:" + message);
    }

    @Property(tries = 1000, seed = "1")
    void aDamagedFileGivesSoundFlowsOrIsRefusedWithItsName(@ForAll long seed) throws IOException {
        String text = Damage.to(FLOW + "$cbr set rate_ 64kb\n$cbr set interval_ 2\n$ns_ at 9 {$cbr stop}\n", seed);
        try {
            assertThat(read(text).flows()).allSatisfy(flow -> {
                assertThat(datagrams(flow).every()).isPositive();
                assertThat(datagrams(flow).count()).isPositive();
            });
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("t.tcl");
        }
    }

    private static Datagrams datagrams(TrafficFile.Flow flow) {
        return (Datagrams) flow.workload();
    }

    private static TrafficFile read(String text) throws IOException {
        return TrafficFile.read(new StringReader(text), "t.tcl");
    }
}
