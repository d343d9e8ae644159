package io.pixstack.it.connected;

import static io.pixstack.it.connected.AGWClient.PATIENCE;
import static io.pixstack.it.connected.SideBySide.Need.KISS_SERVER;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Other people's programs, unchanged, as clients of a node's AGW and KISS servers. */
@Execution(ExecutionMode.CONCURRENT)
class PeerProgramsTest {
    private static final String ALPHABET = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    @TestFactory
    List<DynamicTest> appserverAndGensioHoldLinks(@TempDir Path folder) {
        return new SideBySide(0)
                .add("appserver serves a caller", PeerProgramsTest::appserverServesACaller)
                .add(
                        "gensio has a link under the node's callsign",
                        PeerProgramsTest::gensioBorrowsCallsign,
                        KISS_SERVER)
                .run(folder);
    }

    /** A node of its own, because aclients shows only the radio port on which it first hears a frame. */
    @TestFactory
    List<DynamicTest> kissutilAndAclientsShareTheTNC(@TempDir Path folder) {
        return new SideBySide(0)
                .add("UI frames pass both ways", PeerProgramsTest::framesPassBothWays, KISS_SERVER)
                .run(folder);
    }

    private static void appserverServesACaller(Channel channel) {
        Child appserver = start(channel, "appserver", "-h", "127.0.0.1", "-p", "" + Channel.AGW_PORT, "N0APP");
        appserver.await("Channel " + channel.number + ":", PATIENCE);
        AGWClient caller = channel.direWolf();

        caller.call("N0APP", List.of());
        assertThat(caller.readUntil("\r")).startsWith("Welcome!");
        caller.send("test 10 70\r".getBytes(US_ASCII));

        // It sums up only when its Y questions show that all has been acknowledged.
        List<String> lines = List.of(caller.readUntil("at 9600.\r").split("\r"));
        assertThat(lines).hasSize(11).last().asString().startsWith("700 bytes in ");
        for (int line = 0; line < 10; line++) {
            assertThat(lines.get(line)).isEqualTo("%06d %s", line + 1, ALPHABET);
        }
        caller.hangUp();
        appserver.await("End session 0: \\*\\*\\* DISCONNECTED From Station " + caller.callsign, PATIENCE);
    }

    private static void gensioBorrowsCallsign(Channel channel) {
        AGWClient direWolf = channel.direWolf();
        byte[] bytes = AGWClient.randomBytes("echo", 2000);
        String server = "tcp," + channel.kissServer().replace(':', ',');

        channel.gensioCalls(server, channel.stationCall(), direWolf.callsign, false);
        direWolf.accept(channel.stationCall());
        direWolf.send(bytes);
        direWolf.expect(bytes);

        channel.log().assertOpenedOnce(channel.stationCall(), direWolf.callsign, "SABM");
        assertThat(channel.log().kindsFrom(channel.stationCall())).doesNotContain("DM");
        direWolf.hangUp();
    }

    private static void framesPassBothWays(Channel channel) {
        Child aclients = start(channel, "aclients", "127.0.0.1:" + Channel.AGW_PORT + "=node");
        aclients.await("now connected", PATIENCE);
        Child near = kissutil(channel, channel.kissServer());
        Child far = kissutil(channel, channel.bench.tcp(channel.peerModem()));

        near.type("N0NEAR-3>APRS,WIDE1-1:>out <0xc0><0xdb> there");
        far.await("N0NEAR-3>APRS,WIDE1-1:>out \\S+ there", PATIENCE);
        far.type("N0FAR>APRS,WIDE2-2:>and back");

        near.await("N0FAR>APRS,WIDE2-2:>and back", PATIENCE);
        aclients.await("N0FAR>APRS,WIDE2-2:>and back", PATIENCE);
        assertThat(channel.log().kindsFrom("N0NEAR-3")).containsExactly("UI");
    }

    private static Child kissutil(Channel channel, String address) {
        Child kissutil =
                start(channel, "kissutil", "-h", "127.0.0.1", "-p", address.substring(address.indexOf(':') + 1));
        // It does not say when it has connected, and loses what is typed before.
        channel.bench
                .start(List.of("sh", "-c", "until ss -Htn dst $0 | grep ESTAB; do sleep 0.1; done", address))
                .await("ESTAB", PATIENCE);
        return kissutil;
    }

    private static Child start(Channel channel, String program, String... arguments) {
        return channel.bench.start(Stream.concat(
                        Stream.of(
                                "stdbuf",
                                "-oL",
                                Peers.require(program, "direwolf").toString()),
                        Stream.of(arguments))
                .toList());
    }
}
