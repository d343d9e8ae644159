package io.pixstack.it.tun;

import io.pixstack.it.*;
import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.nio.file.Files;
import java.nio.file.Path;

/** Nodes in network namespaces. */
final class Hosts {
    private Hosts() {}

    static void requireTUN() {
        Peers.require(Files.isWritable(Path.of("/dev/net/tun")), "/dev/net/tun is missing, or not this user's to open");
    }

    static Child run(Namespaces net, String name, Path folder, String nodeFile) {
        return net.start(name, Project.pixstack("run", file(name, folder, nodeFile)));
    }

    static Path file(String name, Path folder, String nodeFile) {
        return Project.write(folder.resolve(name + ".yaml"), "name: " + name + "\n" + nodeFile);
    }

    /** Repeats a shell command until it succeeds, for a minute or so. */
    static void until(Namespaces net, String name, String command) {
        net.sh(name, "for i in $(seq 600); do (" + command + ") && exit; sleep 0.1; done; exit 1");
    }
}
