package io.pixstack.tncserver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.file.YAML;
import io.pixstack.tncserver.Air.Station;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServerOptionsTest {
    private static final String BARE = "bare: {layers: [{kiss: {tcp: \"bare:1\"}}]}";
    private static final String INTERFACES = "interfaces: {vhf: %s, uhf: %s, %s}\n"
            .formatted(Air.radio("N0NOD-1", 1200, ""), Air.radio("N0NOD-2", 9600, ""), BARE);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            agw: {interfaces: [vfh]}                         | there is no interface 'vfh'; did you mean 'vhf'?
            agw: {interfaces: [bare]}                        | the interface 'bare' is not AX.25; name vhf or uhf
            agw: {interfaces: [vhf, vhf]}                    | each named once
            kiss-server: {interface: bare}                   | the interface 'bare' is not AX.25; name vhf or uhf
            kiss-server: {}                                  | say which one to share, as in interface: vhf
            kiss-server: {interface: vhf, also: {8101: uhf}} | is already the port of 'listen'
            """)
    void aBadOptionIsToldWithItsLineAndCure(String protocol, String message) {
        assertThatThrownBy(() -> check(INTERFACES + "protocols:\n  - " + protocol))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("node.yaml:3")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"agw", "kiss-server"})
    void aNodeWithoutAX25IsTold(String server) {
        assertThatThrownBy(() -> check("interfaces: {" + BARE + "}\nprotocols: [" + server + "]"))
                .hasMessageStartingWith("node.yaml:2")
                .hasMessageContaining(server + " needs an AX.25 interface");
    }

    @Test
    void onlyAnAddressBeyondLoopbackGetsAWarning() {
        String file = INTERFACES
                + "protocols: [{agw: {listen: \"%1$s:1\"}}, {kiss-server: {interface: vhf, listen: \"%1$s:2\"}}]";

        assertThat(check(file.formatted("localhost")).warnings()).noneMatch(line -> line.contains("other machines"));
        assertThat(check(file.formatted("0.0.0.0")).warnings())
                .filteredOn(line -> line.contains("other machines"))
                .hasSize(2);
    }

    @Test
    void eachInterfaceCanHaveAKISSPortAndAllCloseWithTheNode() {
        Air air = new Air();
        Station station =
                air.node("n", INTERFACES + "protocols: [agw, {kiss-server: {interface: vhf, also: {8102: uhf}}}]");
        FakeSocket client = station.connect(8102);
        Program program = station.agw("N0AAA");
        program.send(0, 'C', "N0AAA", "N0BBB");
        air.run(1);
        assertThat(station.host.listening).containsOnlyKeys("127.0.0.1:8000", "127.0.0.1:8101", "127.0.0.1:8102");
        assertThat(station.rows(KISSServer.CLIENTS).get(0)).contains("uhf");

        station.node.close();
        air.run(600);

        assertThat(station.host.listening).isEmpty();
        assertThat(client.wasReset && program.socket.wasReset).isTrue();
        assertThat(air.time.pendingTasks()).isZero();
    }

    private static Node.Checked check(String file) {
        return Node.check(NodeSpec.parse(YAML.parse(file, "node.yaml"), "n", Air.PLUGINS), Air.PLUGINS);
    }
}
