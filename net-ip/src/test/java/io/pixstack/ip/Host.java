package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.ip.internal.IPProvider;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A stack with IP, and a console. */
final class Host {
    final TestStack test;
    final IPProtocol ip;
    final List<String> lines = new ArrayList<>();

    Host(VirtualTime time, long seed) {
        this(time, seed, Options.NONE);
    }

    Host(VirtualTime time, long seed, Options options) {
        test = new TestStack(time, seed);
        ip = test.stack().add(new IPProtocol(test.stack(), options));
    }

    static IPv4Address address(String text) {
        return IPv4Address.parse(text);
    }

    StackInterface add(String name, String address, Protocol<?> link) {
        return test.stack().addInterface(name, InterfaceAddress.parse(address), List.of(link));
    }

    StackInterface named(String name) {
        return test.stack().findInterface(name).orElseThrow();
    }

    void route(String prefix, String gateway) {
        test.stack().addStaticRoute(IPv4Prefix.parse(prefix), address(gateway));
    }

    Session open(String to, int protocol) {
        return ip.xOpen(new Participants<>(IPv4Address.ANY, address(to), protocol));
    }

    /** Runs a command to its end, and returns whether it succeeded. */
    boolean run(String line) {
        CompletableFuture<Boolean> result = start(line);
        assertThat(test.time().advanceUntil(result::isDone, Duration.ofHours(2)))
                .isTrue();
        return result.join();
    }

    CompletableFuture<Boolean> start(String line) {
        List<String> words = List.of(line.split(" ", -1));
        Command command = new IPProvider()
                .commands().stream()
                        .filter(each -> each.name().equals(words.get(0)))
                        .findFirst()
                        .orElseThrow();
        lines.clear();
        return ip.xControl(command.run().with(new Typed(words.subList(1, words.size()), lines)))
                .orElseThrow();
    }

    private record Typed(List<String> arguments, List<String> lines) implements Invocation {
        @Override
        public String textFrom(int index) {
            return String.join(" ", arguments.subList(index, arguments.size()));
        }

        @Override
        public <A extends Address> A address(String word, AddressType<A> type) {
            return type.parse(word);
        }

        @Override
        public Optional<String> nameOf(Address address) {
            return Optional.empty();
        }

        @Override
        public void println(String line) {
            lines.add(line);
        }
    }
}
