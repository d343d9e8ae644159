package io.pixstack.it.messages;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Project;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two real nodes on loopback, which are killed while they write. */
class MessagesKillTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final int ROUNDS = 2 + Integer.getInteger("pixstack.seeds", 1);
    private static final int TYPED = 300;

    @TempDir
    Path folder;

    private final List<Child> children = new ArrayList<>();

    @AfterEach
    void endThem() {
        children.forEach(Child::kill);
    }

    @Test
    void noMessageThatWasAcceptedIsLostOrRepeated() throws IOException {
        int[] ports = freePorts();
        SplittableRandom random = new SplittableRandom(1);
        List<String> accepted = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            Child receiver = start(2, ports);
            Child sender = start(1, ports);
            for (int number = 0; number < TYPED; number++) {
                sender.type("msg 10.9.0.2 text-" + round + "-" + number);
            }
            // The console takes one command at a time, so it accepts them in the order typed.
            int count = random.nextInt(20, 60);
            for (int number = 0; number < count; number++) {
                sender.await("is waiting$", PATIENCE);
            }
            receiver.await("Message from", PATIENCE);
            (round % 2 == 0 ? receiver : sender).kill();
            (round % 2 == 0 ? sender : receiver).kill();
            long told = sender.transcript()
                    .lines()
                    .filter(line -> line.endsWith("is waiting"))
                    .count();
            for (int number = 0; number < told; number++) {
                accepted.add("text-" + round + "-" + number);
            }
        }

        Child receiver = start(2, ports);
        Child sender = start(1, ports);
        // It waits behind the rest, so its receipt is the last.
        sender.type("msg --wait 10.9.0.2 last");
        sender.type("show outbox");
        assertThat(sender.finish(PATIENCE).output().lines().filter(line -> line.contains(" text-")))
                .hasSizeGreaterThanOrEqualTo(accepted.size())
                .allMatch(line -> line.contains(" delivered "));
        receiver.type("show inbox");
        assertThat(receiver.finish(PATIENCE)
                        .output()
                        .lines()
                        .filter(line -> line.matches("\\s*[0-9]+ .* text-.*"))
                        .map(line -> line.substring(line.indexOf("text-")).strip()))
                .doesNotHaveDuplicates()
                .containsAll(accepted);
    }

    private Child start(int node, int[] ports) {
        Path file = Project.write(
                folder.resolve(node + ".yaml"), """
                name: node%d
                interfaces:
                  wire:
                    address: 10.9.0.%d/24
                    layers: [{udp: {listen: '127.0.0.1:%d', neighbors: {10.9.0.%d: '127.0.0.1:%d'}}}]
                protocols: [{messages: {max-inbox: 10000, max-outbox: 10000}}]
                """.formatted(node, node, ports[node - 1], 3 - node, ports[2 - node]));
        List<String> command = new ArrayList<>(List.of("env", "STATE_DIRECTORY=" + folder));
        command.addAll(Project.pixstack("run", file));
        Child child = new Child(command);
        children.add(child);
        child.type("show held");
        child.await("expires-in|[Nn]one|empty", PATIENCE);
        return child;
    }

    private static int[] freePorts() throws IOException {
        try (DatagramSocket one = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket other = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return new int[] {one.getLocalPort(), other.getLocalPort()};
        }
    }
}
