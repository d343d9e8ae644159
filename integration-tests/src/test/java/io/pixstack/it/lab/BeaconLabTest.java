package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.station.Roster;
import io.pixstack.node.lab.Lab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeaconLabTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "kiss: {tcp: '127.0.0.1:8001'}",
                "kiss: {tcp: '127.0.0.1:8001', air-rate: 300}",
                "kiss: {tcp: '127.0.0.1:8001'}, auth: {key: a long phrase that only the club knows}",
                "axudp: {listen: '127.0.0.1:1009#', neighbors: {PEERS}}"
            })
    void theEndsOfALineListEachOtherOverAnyLayers(String below, @TempDir Path folder) throws IOException {
        String text = "nodes:\n"
                + node("a", 1, below.replace("PEERS", peer(2)))
                + node("b", 2, below.replace("PEERS", peer(1) + ", " + peer(3)))
                + node("c", 3, below.replace("PEERS", peer(2)))
                + "links: [{endpoints: [a, b]}, {endpoints: [b, c]}]\n";

        try (Lab lab = Lab.load(Files.writeString(folder.resolve("lab.yaml"), text))) {
            lab.runFor(Duration.ofMinutes(below.contains("300") ? 6 : 2));

            Roster roster = lab.stack("a")
                    .interfaces()
                    .get(0)
                    .link()
                    .xControl(Roster.QUERY)
                    .orElseThrow();
            assertThat(roster.stations())
                    .extracting(each -> each.name().orElse("?") + " " + each.hops())
                    .containsExactly("b 1", "c 2");
        }
    }

    private static String node(String name, int number, String below) {
        return "  %s: {interfaces: {radio: {address: 10.44.0.#/24, layers: [%s, ax25: {callsign: N0CALL-#, dsr: true, beacon: true}]}}}\n"
                .formatted(name, below)
                .replace("#", Integer.toString(number));
    }

    private static String peer(int number) {
        return "N0CALL-%1$d: '127.0.0.1:1009%1$d'".formatted(number);
    }
}
