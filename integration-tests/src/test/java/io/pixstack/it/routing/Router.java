package io.pixstack.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.util.Text;
import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** Another implementation's router, as a rule for RIP, in a namespace of its own, which offers the addresses on its loopback. */
record Router(Daemon daemon, Authentication authentication, int number) {
    static final String KEY = "spring-thaw";

    enum Daemon {
        BIRD,
        FRR
    }

    enum Authentication {
        NONE,
        PASSWORD,
        MD5,
        HMAC_SHA1,
        HMAC_SHA256,
        HMAC_SHA384,
        HMAC_SHA512
    }

    /** Also the name of its namespace, and of the interface that leads to it. */
    String name() {
        return "r" + number;
    }

    String address() {
        return "10.9." + number + ".2";
    }

    String prefix() {
        return "172.16." + number + ".0/24";
    }

    /** Returns the entry of a node file's {@code interfaces} for the link to it. */
    String nodeInterface() {
        return "  %1$s: {address: 10.9.%2$d.1/24, layers: [{ethernet: {device: %1$s}}]}\n".formatted(name(), number);
    }

    void connect(Namespaces net, String node) {
        net.veth(node, name(), name(), "wire");
        net.sh(
                name(),
                "ip address add %s/24 dev wire && ip address add 172.16.%d.1/24 dev lo".formatted(address(), number));
    }

    void start(Namespaces net, Path parent, String key) throws IOException {
        Path folder = Files.createDirectory(parent.resolve(name()));
        if (daemon == Daemon.BIRD) {
            startBIRD(net, folder, key);
        } else {
            startFRR(net, folder, key);
        }
    }

    void withdraw(Namespaces net) {
        net.sh(name(), "ip address delete 172.16.%d.1/24 dev lo".formatted(number));
    }

    /** Returns the routes through the node that it has given its kernel, one a line. */
    String learned(Namespaces net) {
        return net.sh(name(), "ip route show | grep 'via 10.9.%d.1 ' || true".formatted(number));
    }

    /** Returns the entries of the node's {@code authentication} for these routers. */
    static String keys(List<Router> routers) {
        return routers.stream()
                .filter(router -> router.authentication() != Authentication.NONE)
                .map(router -> "{algorithm: %s, key: %s, interfaces: %s}"
                        .formatted(Text.word(router.authentication()), KEY, router.name()))
                .collect(Collectors.joining(", "));
    }

    String birdSigning(String key) {
        String signing =
                switch (authentication) {
                    case NONE -> "";
                    case PASSWORD -> "authentication plaintext; password \"%s\";";
                    case MD5 -> "authentication cryptographic; password \"%s\" { id 1; algorithm keyed md5; };";
                    case HMAC_SHA1, HMAC_SHA256, HMAC_SHA384, HMAC_SHA512 ->
                        "authentication cryptographic; password \"%s\" { id 1; algorithm "
                                + Text.word(authentication).replace('-', ' ') + "; };";
                };
        return signing.replace("%s", key);
    }

    Child runBIRD(Namespaces net, Path folder, String configuration) {
        Path file = Project.write(folder.resolve("bird.conf"), configuration);
        return net.start(
                name(),
                List.of(Peers.require("bird", "bird2").toString(), "-f", "-c", file.toString(), "-s", folder + "/ctl"));
    }

    private void startBIRD(Namespaces net, Path folder, String key) {
        runBIRD(net, folder, """
                router id %s;
                protocol device {}
                protocol direct { ipv4; interface "lo"; }
                protocol kernel { ipv4 { export where source = RTS_RIP; }; }
                protocol rip {
                  ipv4 { import all; export where source = RTS_DEVICE; };
                  interface "wire" { version 2; update time 1; timeout time 180; %s };
                }
                """.formatted(address(), birdSigning(key)));
    }

    private void startFRR(Namespaces net, Path folder, String key) {
        String signing =
                switch (authentication) {
                    case NONE -> "";
                    case PASSWORD -> " ip rip authentication mode text\n ip rip authentication string " + key;
                    case MD5 -> " ip rip authentication mode md5\n ip rip authentication key-chain keys";
                    case HMAC_SHA1, HMAC_SHA256, HMAC_SHA384, HMAC_SHA512 ->
                        throw new IllegalArgumentException("FRR's RIP has no HMAC");
                };
        runFRR(net, folder, "ripd", """
                key chain keys
                 key 1
                  key-string %s
                interface wire
                %s
                router rip
                 version 2
                 timers basic 5 180 120
                 network wire
                 redistribute connected
                """.formatted(key, signing));
    }

    List<Child> runFRR(Namespaces net, Path folder, String daemon, String configuration) {
        Project.write(folder.resolve("zebra.conf"), "");
        Project.write(folder.resolve(daemon + ".conf"), configuration);
        Peers.require("zebra", "frr");
        net.sh(name(), "chmod a+x '%s' && chown -R frr:frr '%s'".formatted(folder.getParent(), folder));
        Child zebra = startFRRDaemon(net, folder, "zebra");
        Eventually.check(
                () -> assertThat(folder.resolve("zserv")).as(zebra::transcript).exists());
        return List.of(startFRRDaemon(net, folder, daemon), zebra);
    }

    private Child startFRRDaemon(Namespaces net, Path folder, String program) {
        String files = folder.resolve(program).toString();
        return net.start(
                name(),
                List.of(
                        Peers.require(program, "frr").toString(),
                        "-f",
                        files + ".conf",
                        "-i",
                        files + ".pid",
                        "-z",
                        folder + "/zserv",
                        "--vty_socket",
                        folder.toString(),
                        "-P",
                        "0"));
    }
}
