package io.pixstack.it.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.connected.ConnectedMode;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stations of the release have no connected mode, but relay the links of newer ones. */
class MixedLinksTest {
    private static final Callsign BBS = Callsign.parse("N0BBS");

    private final ByteBuffer received = ByteBuffer.allocate(10_000);
    private final List<String> endings = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"new-old-new, 1200", "new-old-new, 9600", "new-old-old-new, 9600", "new-new-old-new, 9600"})
    void aLinkCrossesOldRelays(String order, int airRate, @TempDir Path folder) {
        try (MixedLine line = new MixedLine(folder, order, airRate)) {
            byte[] file = line.randomBytes(received.capacity());
            linksOf(line, line.last()).serve(BBS, link -> new End());

            ByteStream link = linksOf(line, 1).connect(BBS, new End());
            link.write(ByteBuffer.wrap(file));
            link.close();
            line.time.advanceUntil(() -> endings.size() == 2, Duration.ofHours(2));

            assertThat(endings).as(line::toString).containsExactly("closed", "closed");
            assertThat(received.array()).isEqualTo(file);
        }
    }

    private static ConnectedMode linksOf(MixedLine line, int number) {
        NodeStation station = (NodeStation) line.station(number);
        return station.node()
                .stack()
                .interfaces()
                .get(0)
                .link()
                .xControl(ConnectedMode.OF_INTERFACE)
                .orElseThrow();
    }

    private final class End implements StreamHandler {
        @Override
        public void readable(ByteStream stream) {
            while (stream.read(received) > 0) {
                // The last read finds the end.
            }
        }

        @Override
        public void closed(ByteStream stream) {
            endings.add("closed");
        }

        @Override
        public void failed(ByteStream stream, StreamException failure) {
            endings.add(failure.getMessage());
        }
    }
}
