package io.pixstack.node.lab.internal.ns2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.pixstack.api.config.BadInputException;
import io.pixstack.sim.motion.Position;
import io.pixstack.sim.motion.Track;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MovementFileTest {
    private static final String START = "$node_(0) set X_ 10.0\n$node_(0) set Y_ 10.0\n";

    /** The positions are those that ns-2.35 prints for the same lines. */
    @Test
    void anOrderInterruptsALegAndSpeedZeroStopsWhateverTheOrderOfLines() throws IOException {
        Track track = track(START + """
                $ns_ at 5 "$node_(0) setdest 60 110 20"
                $ns_ at 0 "$node_(0) setdest 210 10 10"
                $ns_ at 7 "$node_(0) setdest 200 200 0"
                $ns_ at 9 "$node_(0) setdest 90 90 5"
                """);

        assertAt(track, 4, 50, 10);
        assertAt(track, 6, 60, 30);
        assertAt(track, 8, 60, 50);
        assertAt(track, 11, 66, 58);
        assertAt(track, 500, 90, 90);
    }

    @Test
    void afterAJumpANodeKeepsItsHeadingAsFarAsItsDestinationsCoordinates() throws IOException {
        Track track = track(START + """
                $ns_ at 0 "$node_(0) setdest 10 110 10"
                $ns_ at 3 "$node_(0) set X_ 150"
                """);

        assertAt(track, 2.9, 10, 39);
        assertAt(track, 3, 150, 40);
        assertAt(track, 9, 150, 100);
        assertAt(track, 99, 150, 110);

        Track slanted = track(START + """
        $ns_ at 0 "$node_(0) setdest 310 410 50"
        $ns_ at 1 "$node_(0) set X_ 250"
        $ns_ at 5 "$node_(0) set X_ 900"
        $ns_ at 5 "$node_(0) set Y_ 10"
        """);

        assertAt(slanted, 2, 280, 90);
        assertAt(slanted, 4, 310, 170);
        assertAt(slanted, 6, 310, 50);
        assertAt(slanted, 99, 310, 410);
    }

    @Test
    void readsBonnMotionsPausesExponentsHeightsAndJumps() throws IOException {
        MovementFile file = read(START + """
                $ns_ at 0.0 "$node_(0) setdest 10.0 1.001E1 1.0E-3"
                # $ns_ at 10.0 "$node_(0) setdest 10.0 10.01 0.0"
                $ns_ at 20.0 "$node_(0) setdest 30.0 10.01 7.0 2.0"
                $ns_ at 40.0 "$node_(0) setdest 500.0 1.0 Infinity"
                """);

        assertAt(file.tracks().get(0), 15, 10, 10.01);
        assertAt(file.tracks().get(0), 25, 20, 10.01);
        assertAt(file.tracks().get(0), 40, 500, 1);
        assertThat(file.lastMove()).hasSeconds(40);
        assertThat(file.warnings()).containsExactly("m.tcl:5: the field is flat, so heights are ignored");
    }

    @Test
    void readsWhatSetdestWrote() throws IOException {
        MovementFile file = read(Files.readString(Path.of("../examples/manet/setdest-real-10n-100s.tcl")));

        assertThat(file.tracks()).hasSize(10);
        assertAt(file.tracks().get(0), 2, 441.663154951748, 55.577512192568);
        assertThat(file.tracks()
                        .get(0)
                        .positionAt(Duration.ofSeconds(3))
                        .distanceTo(new Position(441.663155, 55.577512)))
                .isCloseTo(15.482302, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "$ns_ at 1 {$node_(0) setdest 20 10 1}",
                "\t$ns  at  1.0e0  \"\\$node_(0)  setdest 20 10 1\" ;# east",
                "$ns_ at 1 \\\n  \"$node_(0) setdest 20 10 1\"",
                "$god_ set-dist 0 1 2; $ns_ at 1 \"$god_ set-dist 0 1 2; $node_(0) setdest 20 10 1\"",
                "set god_ [God instance]\r\n$node_(0) random-motion 0\r$ns_ at 1 \"$node_(0) setdest 20 10 1\"\r\n"
            })
    void otherSpellingsMeanTheSame(String line) throws IOException {
        assertAt(track(START + line), 4, 13, 10);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            exec touch x|'exec touch x' is not understood
            $node_(0) set X_ [expr 1+2]|'[expr 1+2]' cannot be a coordinate; write a number such as 2.5, since this file is read as data
            $node_(0) set X_ 1,5|'1,5' cannot be a coordinate
            $node_(0) set X_ NaN|'NaN' cannot be a coordinate
            $node_(0) set X_ 1e12|'1e12' is past the limit
            $node_(0) set W_ 1|'$node_(0) set W_ 1' is not understood; a node has only X_
            $node_($i) set X_ 1|'$node_($i)' is not a node
            $node_(10000) set X_ 1|'$node_(10000)' is past the limit of 10000 nodes
            $node_(1) set X_ 1|node 1 has no position to start from; add a line such as '$node_(1) set Y_ 100.0'
            $ns_ at 1 "$node_(1) setdest 1 1 1"|node 1 has no position
            $ns_ at -1 "$node_(0) setdest 1 1 1"|'-1' cannot be a time
            $ns_ at 1 "$node_(0) setdest 1 1 -1"|a speed cannot be negative
            $ns_ at 1 "$node_(0) setdest 1 1"|'$node_(0) setdest 1 1' is not understood; setdest takes
            $ns_ at 1 "$node_(0) setdest 1 1 1|this line has no closing "
            set udp_(0) [new Agent/UDP]|'set udp_(0) [new Agent/UDP]' is not understood; it belongs in a traffic file
            """)
    void aMistakeIsRefusedWithItsLineAndCause(String line, String message) {
        assertThatThrownBy(() -> read(START + line))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("m.tcl:3: " + message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r", "\r\r\n"})
    void linesAreCountedRightAcrossManyBuffers(String end) {
        String text = ("$god_ set-dist 0 1 2" + end + end).repeat(20_000) + "oops";

        assertThatThrownBy(() -> read(text)).hasMessageStartingWith("m.tcl:40001: 'oops'");
    }

    @Test
    void anEndlessFileIsRefusedAtALimit() {
        assertThatThrownBy(() -> MovementFile.read(endless("x"), "m.tcl"))
                .hasMessageStartingWith("m.tcl:1: this line is longer than the limit");
        assertThatThrownBy(() -> MovementFile.read(endless("$node_(0) setdest 1 1 1\n"), "m.tcl"))
                .hasMessageStartingWith("m.tcl:1000001: this is past the limit of 1000000 moves");
    }

    @Property(tries = 60, seed = "1")
    void aTrackIsWhereSmallStepsWouldTakeTheNode(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Map<Integer, int[]> orders = new HashMap<>();
        List<String> lines = new ArrayList<>();
        for (int second = 0; second < 100; second += 1 + random.nextInt(20)) {
            int[] order = {random.nextInt(200), random.nextInt(200), random.nextInt(20)};
            orders.put(second, order);
            lines.add(
                    "$ns_ at " + second + " \"$node_(0) setdest " + order[0] + " " + order[1] + " " + order[2] + "\"");
        }
        Collections.shuffle(lines, random);
        Track track = track(START + String.join("\n", lines));

        double x = 10;
        double y = 10;
        int[] order = {0, 0, 0};
        for (int second = 0; second < 130; second++) {
            assertAt(track, second, x, y);
            order = orders.getOrDefault(second, order);
            double left = Math.hypot(order[0] - x, order[1] - y);
            double share = left == 0 ? 0 : Math.min(1, order[2] / left);
            x += share * (order[0] - x);
            y += share * (order[1] - y);
        }
    }

    @Property(tries = 500, seed = "1")
    void aDamagedFileIsReadOrRefusedWithItsName(@ForAll long seed) throws IOException {
        String text =
                Damage.to(START + "$ns_ at 1.5 \"$node_(0) setdest 20 1e1 1\"\n$ns_ at 2 {$node_(0) set X_ 1}\n", seed);
        try {
            assertThat(read(text).tracks()).isNotEmpty();
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("m.tcl");
        }
    }

    private static Reader endless(String unit) {
        return new Reader() {
            private int next;

            @Override
            public int read(char[] buffer, int offset, int length) {
                for (int i = 0; i < length; i++) {
                    buffer[offset + i] = unit.charAt(next++ % unit.length());
                }
                return length;
            }

            @Override
            public void close() {}
        };
    }

    private static MovementFile read(String text) throws IOException {
        return MovementFile.read(new StringReader(text), "m.tcl");
    }

    private static Track track(String text) throws IOException {
        return read(text).tracks().get(0);
    }

    private static void assertAt(Track track, double seconds, double x, double y) {
        Position found = track.positionAt(TclCommand.duration(seconds));
        assertThat(found.distanceTo(new Position(x, y)))
                .as("%s at %s s", found, seconds)
                .isLessThan(1e-6);
    }
}
