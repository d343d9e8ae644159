package io.pixstack.it.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A device that cannot be opened gets one sentence, with the cure. */
class RefusalTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            device: eth9               | env                              | no network device 'eth9'; set 'device' to one of one, two
            device: lo                 | env                              | 'lo' is not an Ethernet device
            device: one                | setpriv --bounding-set -net_raw  | needs the capability CAP_NET_RAW
            device: one, driver: pcap  | setpriv --bounding-set -net_raw  | needs the capability CAP_NET_RAW
            device: one, driver: pcap  | env JAVA_OPTS=-Dorg.pcap4j.core.pcapLibName=absent | apt install libpcap
            """)
    void saysWhatToDo(String options, String wrapper, String cure) {
        Peers.require("setpriv", "util-linux");
        Path file = Project.write(
                folder.resolve("node.yaml"),
                "{name: n, interfaces: {lan: {address: 10.0.0.1/24, layers: [ethernet: {" + options + "}]}}}");
        try (Namespaces net = new Namespaces("n")) {
            net.veth("n", "one", "n", "two");
            List<String> command = new ArrayList<>(List.of("env", "STATE_DIRECTORY=" + folder));
            command.addAll(List.of(wrapper.split(" ")));
            command.addAll(Project.pixstack("run", file));

            Child.Result result = net.start("n", command).finish(Duration.ofMinutes(5));

            assertThat(result.status()).isNotZero();
            assertThat(result.output().lines().filter(line -> !line.matches("pixstack: (buil|waiting).*")))
                    .singleElement()
                    .asString()
                    .contains(cure);
        }
    }
}
