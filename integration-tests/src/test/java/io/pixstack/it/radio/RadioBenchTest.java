package io.pixstack.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.RadioBench;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import org.junit.jupiter.api.Test;

/** The bench's own randomness, on which the measurements of loss and of hidden stations rest. */
class RadioBenchTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** Writes UI frames from N0CALL to TEST, numbered from 0, to each of some KISS ports. */
    private static final String SEND = """
            import os, sys
            header = bytes(c << 1 for c in b'TEST  0N0CALL') + b'\\x61\\x03\\xf0'
            for port in [os.open(path, os.O_WRONLY | os.O_NOCTTY) for path in sys.argv[2:]]:
                for number in range(int(sys.argv[1])):
                    os.write(port, b'\\xc0\\0' + header + b'frame %d.\\xc0' % number)
            """;

    @Test
    void eachReceiverLosesItsOwnShareOfTheFrames() {
        try (RadioBench bench = new RadioBench(9600, List.of("--loss", "30", "--seed", "1"), "A:B", "A:C")) {
            bench.start(List.of("python3", "-c", SEND, "90", bench.pseudoTerminal("A")));

            List<Integer> atB = heard(bench, "B", 80);
            List<Integer> atC = heard(bench, "C", 80);

            assertThat(atB).hasSizeBetween(44, 68);
            assertThat(atC).hasSizeBetween(44, 68).isNotEqualTo(atB);
        }
    }

    @Test
    void modemsThatGetAFrameTogetherWaitForDifferentTimes() {
        try (RadioBench bench = new RadioBench(9600, List.of("--seed", "1", "--config", "PERSIST 7"), "A:B", "C:D")) {
            bench.start(List.of("python3", "-c", SEND, "1", bench.pseudoTerminal("A"), bench.pseudoTerminal("C")));

            Child air = follow(bench, bench.airLog());
            double first =
                    Double.parseDouble(air.await("^(\\S+) [AC] on", PATIENCE).group(1));
            double second =
                    Double.parseDouble(air.await("^(\\S+) [AC] on", PATIENCE).group(1));

            assertThat(second - first).isGreaterThan(1);
        }
    }

    /** Which of the first frames a station heard. A later frame shows that they are all past. */
    private static List<Integer> heard(RadioBench bench, String station, int count) {
        Child log = follow(bench, bench.log(station));
        List<Integer> numbers = new ArrayList<>();
        while (true) {
            Matcher frame = log.await("N0CALL>TEST:.*frame (\\d+)\\.", PATIENCE);
            int number = Integer.parseInt(frame.group(1));
            if (number >= count) {
                return numbers;
            }
            numbers.add(number);
        }
    }

    private static Child follow(RadioBench bench, String file) {
        return bench.start(List.of("tail", "-n", "+1", "-f", file));
    }
}
