package io.pixstack.node.lab.internal.ns2;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.workload.Connection;
import java.io.IOException;
import java.io.StringReader;
import java.time.Duration;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FTPFileTest {
    private static final String CONNECTION = """
            set tcp [new Agent/TCP/Sack1]
            set sink [new Agent/TCPSink/Sack1]
            $ns_ attach-agent $node_(3) $tcp
            $ns_ attach-agent $node_(1) $sink
            $ns_ connect $tcp $sink
            set ftp [new Application/FTP]
            $ftp attach-agent $tcp
            """;

    private static final String CBRGEN = """
            #
            # 1 connecting to 2 at time 2.5
            #
            set tcp_(0) [$ns_ create-connection  TCP $node_(1) TCPSink $node_(2) 0]
            $tcp_(0) set window_ 32
            $tcp_(0) set packetSize_ 512
            set ftp_(0) [$tcp_(0) attach-source FTP]
            $ns_ at 2.5 "$ftp_(0) start"
            """;

    @Test
    void readsWhatCbrgenWrites() throws IOException {
        TrafficFile file = read(CBRGEN);

        assertThat(ScenarioFiles.recognise(CBRGEN)).contains(ScenarioFiles.Kind.TRAFFIC);
        assertThat(file.flows()).singleElement().satisfies(flow -> {
            assertThat(List.of(flow.from().node(), flow.to().node())).containsExactly(1, 2);
            assertThat(flow.over()).isEqualTo("tcp");
            assertThat(flow.start()).hasMillis(2500);
            assertThat(flow.workload())
                    .isEqualTo(new FTP(List.of(new FTP.Batch(Duration.ZERO, Connection.ENDLESS)), 512, 32, false));
        });
        assertThat(file.warnings())
                .singleElement()
                .asString()
                .startsWith("t.tcl:4: the lab's TCP recovers from loss by");
    }

    /** Each flow is shown as its start, its batches and its stop. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            $ftp start|0s [0s all] -
            $ns_ at 2 "$ftp start"; $ns_ at 3 "$ftp start"; $ns_ at 9 "$ftp stop"|2s [0s all] 9s
            $ns_ at 2 "$ftp produce 5"|2s [0s 5000] -
            $ns_ at 7 "$ftp produce 8"; $ns_ at 2 "$ftp produce 5"|2s [0s 5000, 5s 2000] -
            $ns_ at 2 "$ftp produce 5"; $ns_ at 7 "$ftp producemore 8"|2s [0s 5000, 5s 8000] -
            $ns_ at 2 "$ftp send 2001"; $ns_ at 3 "$ftp send -1"|2s [0s 3000, 1s all] -
            $ns_ at 2 "$tcp advance 2"; $ns_ at 3 "$tcp advanceby 1"; $ns_ at 4 "$tcp send 1"|2s [0s 2000, 1s 1000, 2s 1000] -
            set old [$tcp attach-source FTP]; $ns_ at 2 "$old start"; $old set maxpkts_ 7|2s [0s 7000] -
            set old [new Source/FTP]; $old attach $tcp; $ns_ at 2 "$old produce 1"|2s [0s 1000] -
            set app [$tcp attach-app FTP]; $app set type_ FTP; $tcp set fid_ 2; $app start|0s [0s all] -
            """)
    void ordersBecomeBatchesOnOneConnection(String orders, String flows) throws IOException {
        TrafficFile file = read(CONNECTION + orders);

        assertThat(describe(file)).isEqualTo(flows);
        assertThat(file.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            $ftp set maxpkts_ 7; $ftp start|0s [0s all] -|8: 'maxpkts_' has no effect here, as in ns-2
            $tcp set minrto_ 1; $ftp start|0s [0s all] -|8: 'minrto_' is not modelled
            $sink set packetSize_ 60; $ftp start|0s [0s all] -|8: 'packetSize_' is not modelled
            $ftp start; $ns_ at 1 "$ftp stop"; $ns_ at 2 "$ftp start"|0s [0s all] 1s; 2s [0s all] -|1: 'tcp' sends again
            $ftp stop|``|1: 'tcp' never sends
            """)
    void whatDiffersFromNs2OrDoesNothingIsWarnedOf(String orders, String flows, String warning) throws IOException {
        TrafficFile file = read(CONNECTION + orders);

        assertThat(describe(file)).isEqualTo(flows);
        assertThat(file.warnings()).singleElement().asString().startsWith("t.tcl:" + warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''|1000|20
            Agent/TCP set packetSize_ 200; Agent/TCP set window_ 9|200|9
            Agent/TCP/Sack1 set window_ 4; Agent/TCP set window_ 9|1000|4
            Agent/TCP/Reno set window_ 4; Agent/UDP set packetSize_ 5|1000|20
            Agent/TCP set maxcwnd_ 3|1000|3
            Agent/TCP set maxcwnd_ 0|1000|20
            """)
    void anAgentTakesTheDefaultsOfItsClassAndThoseAboveIt(String defaults, int segment, int window) throws IOException {
        FTP ftp = only(defaults + "\n" + CONNECTION + "$ftp start; Agent/TCP set window_ 1");

        assertThat(List.of(ftp.segment(), ftp.window())).containsExactly(segment, window);
    }

    @Test
    void onlyADelAckSinkDelaysAcknowledgements() throws IOException {
        assertThat(only(CBRGEN).delayedAcks()).isFalse();
        assertThat(only(CBRGEN.replace("TCPSink", "TCPSink/DelAck")).delayedAcks())
                .isTrue();
        assertThat(only(CBRGEN.replace("TCPSink", "TCPSink/Sack1/DelAck")).delayedAcks())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            set t [new Agent/TCP/Vegas]|8: 'Agent/TCP/Vegas' is not modelled; use Agent/TCP, or its Reno
            set t [$ns_ create-connection TCP $node_(1) TCPSink/Asym $node_(2) 0]|8: 'Agent/TCPSink/Asym' is not modelled
            set t [$tcp attach-app Telnet]|8: Telnet is not modelled
            set c [new Application/Traffic/CBR]; $c attach-agent $tcp|8: 'tcp' is an Agent/TCP/Sack1, but CBR runs only
            set u [new Agent/UDP]; $ftp attach-agent $u|8: 'u' is an Agent/UDP, but CBR runs only over UDP and FTP over TCP
            $ftp attach-agent $sink|8: 'sink' only receives; attach the source to an Agent/TCP
            set n [new Agent/Null]; $ns_ connect $tcp $n; $ftp start|1: 'tcp' is connected to 'n', an Agent/Null
            set f [new Application/FTP]|8: 'f' has no agent
            $ns_ attach-agent $node_(3) $sink; $ftp start|8: this flow is from node 3 to itself
            $tcp set window_ 0|8: '0' cannot be a window
            $ftp produce 1.5|8: '1.5' cannot be a number of packets
            $ns_ at 1 "$ftp2 produce 1"|8: '$ftp2' is not a source
            $ns_ at 1 "$ftp pause"|8: '$ftp pause' is not understood; FTP can only start, stop
            $ns_ at 1 "$tcp set window_ 2"|8: '$tcp set window_ 2' is not understood; an agent of TCP can only
            $ftp start; $ns_ at 1 "$ftp produce 5"|8: what this sends depends on how much 'tcp' has sent by then
            $ftp start; $ns_ at 1 "$ftp stop"; $ns_ at 2 "$ftp produce 5"|8: what this sends depends
            """)
    void aMistakeIsRefusedWithItsLineAndCure(String line, String message) {
        assertThatThrownBy(() -> read(CONNECTION + line))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("t.tcl:" + message);
    }

    @Property(tries = 1000, seed = "1")
    void aDamagedFileGivesSoundFlowsOrIsRefusedWithItsName(@ForAll long seed) throws IOException {
        String text = Damage.to(CBRGEN + CONNECTION + "$ftp send 4000\n$ns_ at 9 {$ftp producemore 2}\n", seed);
        try {
            assertThat(read(text).flows()).allSatisfy(flow -> assertThat(((FTP) flow.workload()).batches())
                    .isNotEmpty()
                    .allMatch(batch -> batch.bytes() > 0 && !batch.after().isNegative()));
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("t.tcl");
        }
    }

    private static String describe(TrafficFile file) {
        return file.flows().stream()
                .map(flow -> Text.duration(flow.start()) + " "
                        + ((FTP) flow.workload())
                                .batches().stream()
                                        .map(batch -> Text.duration(batch.after()) + " "
                                                + (batch.bytes() == Connection.ENDLESS ? "all" : batch.bytes()))
                                        .toList()
                        + " " + (flow.stop() == null ? "-" : Text.duration(flow.stop())))
                .collect(joining("; "));
    }

    private static FTP only(String text) throws IOException {
        return (FTP) read(text).flows().get(0).workload();
    }

    private static TrafficFile read(String text) throws IOException {
        return TrafficFile.read(new StringReader(text), "t.tcl");
    }
}
