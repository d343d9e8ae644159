package io.pixstack.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Network namespaces that a benchmark makes, and the processes that it starts in them. Closing removes them all. */
public final class Namespaces implements AutoCloseable {
    private final String prefix;
    private final List<String> made = new ArrayList<>();
    private final List<NodeProcess> started = new ArrayList<>();

    public Namespaces(String purpose) {
        prefix = "pixstack-" + ProcessHandle.current().pid() + "-" + purpose + "-";
    }

    public void add(String name) throws IOException, InterruptedException {
        made.add(name);
        run(List.of("ip", "netns", "add", prefix + name));
        sh(name, "ip link set lo up");
    }

    /** Joins two namespaces by a veth pair. In each, the device has the other's name. */
    void join(String one, String other) throws IOException, InterruptedException {
        sh(
                one,
                "ip link add name %1$s type veth peer name %2$s netns %3$s && ip link set dev %1$s up"
                        .formatted(other, one, prefix + other));
        sh(other, "ip link set dev " + one + " up");
    }

    public String sh(String namespace, String command) throws IOException, InterruptedException {
        return run(inside(namespace, List.of("sh", "-c", command)));
    }

    public NodeProcess start(String namespace, String... command) throws IOException {
        NodeProcess process = new NodeProcess(inside(namespace, List.of(command)));
        started.add(process);
        return process;
    }

    @Override
    public void close() throws IOException {
        started.forEach(NodeProcess::close);
        for (String name : made) {
            // What is still inside was forked by a process that was started here.
            new ProcessBuilder("sh", "-c", "kill -KILL $(ip netns pids $0); ip netns delete $0", prefix + name)
                    .start()
                    .onExit()
                    .join();
        }
    }

    private List<String> inside(String namespace, List<String> command) {
        return Stream.concat(Stream.of("ip", "netns", "exec", prefix + namespace), command.stream())
                .toList();
    }

    private static String run(List<String> command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(String.join(" ", command) + " failed (it needs root): " + output.strip());
        }
        return output;
    }
}
