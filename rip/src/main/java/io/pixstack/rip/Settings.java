package io.pixstack.rip;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.internal.Text;
import java.time.Duration;
import java.util.List;

/** The options, checked against the stack and with their defaults worked out. */
record Settings(Options options, RIPDialect dialect, Duration update, Duration timeout, Duration garbage) {
    static Settings of(Options options, NetworkStack stack) {
        RIPDialect dialect = options.get(RIPProtocol.DIALECT);
        Duration update = options.find(RIPProtocol.UPDATE).orElse(Duration.ofSeconds(dialect.isStandard() ? 30 : 5));
        Duration timeout = options.find(RIPProtocol.TIMEOUT)
                .orElse(
                        dialect.isStandard()
                                ? update.multipliedBy(6)
                                : update.multipliedBy(12).dividedBy(5));
        if (timeout.compareTo(update) <= 0) {
            throw options.error(
                    RIPProtocol.TIMEOUT,
                    "routes would expire between updates; make the timeout longer than " + Text.duration(update));
        }
        Settings settings = new Settings(
                options,
                dialect,
                update,
                timeout,
                options.find(RIPProtocol.GARBAGE).orElse(update.multipliedBy(4)));
        settings.checkNames(RIPProtocol.INTERFACES, stack);
        for (IPv4Address neighbor : options.get(RIPProtocol.NEIGHBORS)) {
            if (stack.interfaces().stream().noneMatch(each -> settings.runsOn(each) && each.isOnLink(neighbor))) {
                throw options.error(
                        RIPProtocol.NEIGHBORS,
                        neighbor + " is on the network of none of RIP's interfaces; correct it or remove it");
            }
        }
        if (dialect.advertisesHosts()
                && options.get(RIPProtocol.ORIGINATE).stream().anyMatch(prefix -> prefix.length() != 32)) {
            throw options.error(
                    RIPProtocol.ORIGINATE, "this dialect carries single addresses only; write each as a /32");
        }
        return settings;
    }

    boolean runsOn(StackInterface candidate) {
        return candidate.address().isPresent()
                && options.find(RIPProtocol.INTERFACES)
                        .map(names -> names.contains(candidate.name()))
                        .orElse(true);
    }

    List<IPv4Address> neighborsOn(StackInterface via) {
        return options.get(RIPProtocol.NEIGHBORS).stream()
                .filter(via::isOnLink)
                .distinct()
                .toList();
    }

    private void checkNames(Option<List<String>> option, NetworkStack stack) {
        List<String> known =
                stack.interfaces().stream().map(StackInterface::name).toList();
        for (String name : options.find(option).orElse(List.of())) {
            StackInterface named = stack.findInterface(name)
                    .orElseThrow(() -> options.error(
                            option, "there is no interface " + Text.quote(name) + "; " + Text.suggest(name, known)));
            if (named.address().isEmpty()) {
                throw options.error(option, "the interface " + Text.quote(name) + " carries no IP; give it an address");
            }
        }
    }
}
