package io.pixstack.tncserver;

import static io.pixstack.tncserver.Program.bytes;
import static io.pixstack.tncserver.Program.random;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.ax25.FrameKind;
import io.pixstack.tncserver.Air.Station;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PatTest {
    private final Air air = new Air();

    @ParameterizedTest
    @CsvSource({
        // rate, hops, mesh, loss, bytes
        "1200, 1, false, 0, 10000",
        "1200, 1, false, 0.1, 10000",
        "9600, 1, false, 0, 40000",
        "9600, 1, false, 0.1, 40000",
        "1200, 1, true, 0, 10000",
        "1200, 3, true, 0, 10000",
        "9600, 1, true, 0, 40000",
        "9600, 3, true, 0, 40000",
        "9600, 3, true, 0.05, 20000"
    })
    void aMessageGoesEachWayAndNoFlushTimesOut(int rate, int hops, boolean mesh, double loss, int length) {
        List<Station> chain = new ArrayList<>();
        for (int i = 0; i <= hops; i++) {
            chain.add(air.station("N0NOD-" + (i + 1), rate, mesh ? ", dsr: true" : ""));
            if (i > 0) {
                air.link(chain.get(i - 1).port("radio"), chain.get(i).port("radio"), loss);
            }
        }
        Pat caller = new Pat(air, chain.get(0), 0, "N0AAA");
        Pat called = new Pat(air, chain.get(hops), 0, "N0BBB");
        byte[] message = random(length);

        caller.dial("N0BBB");
        called.accept("N0AAA");
        for (Pat pat : List.of(caller, called)) {
            Duration start = air.time.elapsed();
            pat.write(message);
            Duration flush = pat.flush();
            System.out.printf(
                    "%d bit/s, %d hops, mesh %b, loss %.2f, maxframe %d: %d bytes in %d s, flush %d s%n",
                    rate,
                    hops,
                    mesh,
                    loss,
                    pat.maxFrame,
                    length,
                    air.time.elapsed().minus(start).toSeconds(),
                    flush.toSeconds());
        }
        caller.close();
        called.program.next('d', 60);

        for (Pat pat : List.of(caller, called)) {
            assertThat(pat.program.data()).isEqualTo(message);
            pat.assertNothingWasLost();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1200, 9600})
    void itsShortWritesAreNearlyAsFastAsOneLongOne(int rate) {
        Station a = air.station("N0NOD-1", rate, "");
        Station b = air.station("N0NOD-2", rate, "");
        air.link(a, b);
        Pat pat = new Pat(air, a, 0, "N0AAA");
        Program other = b.agw("N0BBB");
        byte[] message = random(200 * 256);
        pat.dial("N0BBB");

        Duration start = air.time.elapsed();
        pat.write(message);
        pat.flush();
        Duration inPieces = air.time.elapsed().minus(start);
        assertThat(air.frames(FrameKind.I).size()).isLessThan(240);
        pat.program.write("N0AAA", "N0BBB", message, message.length);
        other.awaitData(2 * message.length, 1000);
        pat.flush();
        Duration atOnce = air.time.elapsed().minus(start).minus(inPieces);

        assertThat(inPieces).isLessThan(atOnce.multipliedBy(11).dividedBy(10));
    }

    @Test
    void calledThroughTwoDigipeatersItStillFlushesInTime() {
        List<Station> chain = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            chain.add(air.station("N0NOD-" + (i + 1), 1200, ", digipeat: true"));
            if (i > 0) {
                air.link(chain.get(i - 1), chain.get(i));
            }
        }
        Pat pat = new Pat(air, chain.get(3), 0, "N0BBB");
        Program caller = chain.get(0).agw("N0AAA");

        caller.send(0, 'v', 0, "N0AAA", "N0BBB", bytes(Program.path("N0NOD-2", "N0NOD-3")));
        pat.accept("N0AAA");
        pat.write(random(5000));
        pat.flush();

        assertThat(caller.data()).isEqualTo(random(5000));
    }

    @Test
    void aLinkThatAcknowledgesAtOnceDoesNotHangIt() {
        Station station = air.station("N0NOD");
        Pat pat = new Pat(air, station, 0, "N0AAA");
        Program other = station.agw("N0BBB");
        pat.dial("N0BBB");

        pat.program.send(0, 'D', 0xf0, "N0AAA", "N0BBB", bytes("FF\r"));
        air.run(5);

        assertThat(other.data()).isEqualTo(bytes("FF\r"));
        assertThat(pat.program.ask(0, 'Y', "N0AAA", "N0BBB").number()).isEqualTo(1);
        assertThat(pat.program.ask(0, 'Y', "N0AAA", "N0BBB").number()).isZero();
        assertThat(air.transmitted).isEmpty();
    }

    @Test
    void aDialIsCancelledAtOnce() {
        Pat pat = new Pat(air, air.station("N0NOD"), 0, "N0AAA");
        pat.program.send(0, 'C', "N0AAA", "N0BBB");
        air.run(5);

        assertThat(pat.program.ask(0, 'd', "N0AAA", "N0BBB").from()).isEqualTo("N0BBB");
        air.run(2);
        int calls = air.frames(FrameKind.SABM).size();
        air.run(600);
        assertThat(air.frames(FrameKind.SABM)).hasSize(calls);
        assertThat(pat.program.kinds()).isEqualTo("gXRd");
    }

    @Test
    void answersRepeatItsSpelling() {
        Station station = air.station("N0NOD");
        Pat caller = new Pat(air, station, 0, "n0aaa");
        Pat called = new Pat(air, station, 0, "N0BBB-0");

        caller.dial("n0bbb-0");
        called.accept("N0AAA");
        caller.close();
    }

    @Test
    void aClientOfOnePortIsAnsweredOnItWhateverItWrites() {
        Station two = twoRadios();
        Station far = air.station("N0FAR");
        air.link(two.port("uhf"), far.port("radio"), 0);
        Pat pat = new Pat(air, two, 1, "N0AAA");
        Program other = far.agw("N0BBB");
        other.send('m');

        pat.program.send(0, 'M', 0, "N0AAA", "BEACON", bytes("here"));
        assertThat(other.next('U', 10).text()).contains("pid=F0").endsWith("here\r\0");
        pat.dial("N0BBB");
        pat.write(bytes("hello"));
        pat.close();

        assertThat(other.data()).isEqualTo(bytes("hello"));
    }

    @Test
    void onPortZeroItTakesCallsFromEveryRadio() {
        Station two = twoRadios();
        Station far = air.station("N0FAR");
        air.link(two.port("uhf"), far.port("radio"), 0);
        Pat pat = new Pat(air, two, 0, "N0AAA");
        Program other = far.agw("N0BBB");

        other.call("N0BBB", "N0AAA");
        pat.accept("N0BBB");
        pat.write(bytes("hello"));
        pat.close();

        assertThat(other.data()).isEqualTo(bytes("hello"));
    }

    private Station twoRadios() {
        return air.node(
                "two",
                "{interfaces: {vhf: %s, uhf: %s}, protocols: [agw]}"
                        .formatted(Air.radio("N0NOD-1", 1200, ""), Air.radio("N0NOD-2", 9600, "")));
    }
}
