package io.pixstack.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Network namespaces that a test makes, and the processes that it starts in them. Closing removes them all. */
public final class Namespaces implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final AtomicInteger COUNT = new AtomicInteger();

    private final String prefix = "pixstack-" + ProcessHandle.current().pid() + "-" + COUNT.incrementAndGet() + "-";
    private final String ip = Peers.require("ip", "iproute2").toString();
    private final List<String> made = new ArrayList<>();
    private final List<Child> children = new ArrayList<>();

    /** Makes one namespace for each name, with only its loopback up. */
    public Namespaces(String... names) {
        Peers.require(System.getProperty("user.name").equals("root"), "named network namespaces need root");
        for (String name : names) {
            Child.Result added = Child.run(PATIENCE, List.of(ip, "netns", "add", prefix + name));
            Peers.require(added.status() == 0, "network namespaces are not allowed here: " + added.output());
            made.add(name);
            sh(name, "ip link set lo up");
        }
    }

    /** Returns the name by which {@code ip} knows a namespace. */
    public String fullName(String namespace) {
        assertThat(made).contains(namespace);
        return prefix + namespace;
    }

    /** Joins two namespaces with a veth pair, at its default settings, and brings both ends up. */
    public void veth(String one, String oneDevice, String other, String otherDevice) {
        sh(
                one,
                "ip link add %1$s type veth peer name %2$s netns %3$s && ip link set %1$s up"
                        .formatted(oneDevice, otherDevice, fullName(other)));
        sh(other, "ip link set " + otherDevice + " up");
    }

    /** Runs a shell command that must succeed, and returns its output. */
    public String sh(String namespace, String command) {
        Child.Result result = attempt(namespace, command);
        assertThat(result.status())
                .as("%s: %s%n%s", namespace, command, result.output())
                .isZero();
        return result.output();
    }

    /** Runs a shell command that may fail. */
    public Child.Result attempt(String namespace, String command) {
        return Child.run(PATIENCE, inside(namespace, List.of("sh", "-c", "PATH=$PATH:/usr/sbin:/sbin; " + command)));
    }

    public Child start(String namespace, List<String> command) {
        Child child = new Child(inside(namespace, command));
        children.add(child);
        return child;
    }

    @Override
    public void close() {
        children.forEach(Child::close);
        made.forEach(name -> Child.run(PATIENCE, List.of(ip, "netns", "delete", prefix + name)));
    }

    private List<String> inside(String namespace, List<String> command) {
        return Stream.concat(Stream.of(ip, "netns", "exec", fullName(namespace)), command.stream())
                .toList();
    }
}
