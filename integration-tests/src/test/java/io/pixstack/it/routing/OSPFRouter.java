package io.pixstack.it.routing;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Another implementation's OSPF router, in a namespace of its own, which offers one network and one external route. */
final class OSPFRouter {
    enum Role {
        PEER,
        DESIGNATED,
        BACKUP,
        OTHER
    }

    final Router place;
    final Role role;

    private final List<Child> daemons = new ArrayList<>();

    OSPFRouter(Router.Daemon daemon, Router.Authentication authentication, Role role, int number) {
        this.place = new Router(daemon, authentication, number);
        this.role = role;
    }

    String external() {
        return "172.17." + place.number() + ".0/24";
    }

    /** Returns its entry under the node's {@code per-interface}. Only a priority of 0 holds whoever starts first. */
    String nodeSettings() {
        return place.name()
                + switch (role) {
                    case PEER -> ": {network: point-to-point}";
                    case DESIGNATED -> ": {priority: 0}";
                    case BACKUP, OTHER -> ": {priority: 9}";
                };
    }

    void start(Namespaces net, Path parent) throws IOException {
        Path folder = Files.createTempDirectory(parent, place.name());
        if (place.daemon() == Router.Daemon.BIRD) {
            daemons.add(place.runBIRD(net, folder, birdConfiguration()));
        } else {
            daemons.addAll(place.runFRR(net, folder, "ospfd", frrConfiguration()));
        }
    }

    /** Cuts its power, and clears the routes that it has left in its kernel. */
    void kill(Namespaces net) {
        daemons.forEach(Child::kill);
        daemons.clear();
        net.sh(place.name(), "ip route flush proto bird; ip route flush proto ospf; true");
    }

    private int priority() {
        return role == Role.OTHER ? 0 : 1;
    }

    private String birdConfiguration() {
        return """
                router id %s;
                protocol device {}
                protocol static { ipv4; route %s blackhole; }
                protocol kernel { ipv4 { export where source != RTS_STATIC; }; }
                protocol ospf v2 {
                  ipv4 { import all; export where source = RTS_STATIC; };
                  area 0 {
                    interface "wire" { type %s; priority %d; hello 1; dead 4; wait 4; retransmit 2; %s };
                    interface "lo" { stub; };
                    stubnet %s;
                  };
                }
                """.formatted(
                        id(),
                        external(),
                        role == Role.PEER ? "ptp" : "broadcast",
                        priority(),
                        place.birdSigning(Router.KEY),
                        place.prefix());
    }

    private String frrConfiguration() {
        boolean signed = place.authentication() == Router.Authentication.MD5;
        return """
                interface wire
                 ip ospf network %s
                 ip ospf priority %d
                 ip ospf hello-interval 1
                 ip ospf dead-interval 4
                 ip ospf retransmit-interval 3
                %s
                router ospf
                 ospf router-id %s
                 network 10.9.0.0/16 area 0
                 network 172.16.0.0/16 area 0
                 redistribute kernel
                """.formatted(
                role == Role.PEER ? "point-to-point" : "broadcast",
                priority(),
                signed ? " ip ospf authentication message-digest\n ip ospf message-digest-key 1 md5 " + Router.KEY : "",
                id());
    }

    /** Some outrank the node and some do not, so that it is master in some exchanges and slave in others. */
    private String id() {
        return (place.number() % 3 == 0 ? "200" : "1") + ".0.0." + place.number();
    }

    @Override
    public String toString() {
        return place + " " + role;
    }
}
