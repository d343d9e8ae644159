package io.pixstack.keynet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.ControlTable;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.Arguments;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import io.pixstack.keynet.internal.KeynetProvider;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;

/** The console's {@code send} and {@code ping}, where they are meant for keynet and not for IP. */
final class KeyConsole {
    private static final String PROTECTION = "--protection";
    private static final OptionType<Protection> PROTECTIONS = OptionType.oneOf(Protection.class);

    private final NetworkStack stack;
    private final Core core;
    private final Services services;

    KeyConsole(NetworkStack stack, Core core, Services services) {
        this.stack = stack;
        this.core = core;
        this.services = services;
    }

    void addTo(ControlTable controls) {
        controls.handleSome(KeynetProvider.PING.run(), line -> Optional.of(line)
                        .filter(each -> isOurs(each, each.arguments()))
                        .map(this::ping))
                .handleSome(KeynetProvider.SEND.run(), line -> Optional.of(line)
                        .filter(each -> isOurs(
                                each,
                                each.arguments()
                                        .subList(0, Math.min(1, each.arguments().size()))))
                        .map(this::send));
    }

    /** Returns whether a command is for keynet. A node's name means its IP address, if both nodes have one. */
    private boolean isOurs(Invocation line, List<String> words) {
        return stack.interfaces().stream().allMatch(each -> each.address().isEmpty())
                || words.stream()
                        .anyMatch(word -> word.startsWith(PROTECTION)
                                || (names(line, word, KeyAddress.TYPE)
                                        ? !names(line, word, IPv4Address.TYPE)
                                        : KeyAddress.looksLikeOne(word)));
    }

    private static boolean names(Invocation line, String word, AddressType<?> type) {
        try {
            line.address(word, type);
            return true;
        } catch (BadInputException other) {
            return false;
        }
    }

    private CompletableFuture<Boolean> send(Invocation line) {
        List<String> words = line.arguments();
        int at = words.isEmpty() || !words.get(0).startsWith(PROTECTION)
                ? 0
                : words.get(0).contains("=") ? 1 : 2;
        if (words.size() < at + 2) {
            throw Arguments.usage(KeynetProvider.SEND, "send needs an address and some text");
        }
        Protection protection = at == 0
                ? core.links.usualProtection()
                : PROTECTIONS.parse(words.get(at - 1).replace(PROTECTION + "=", ""));
        KeyAddress to = line.address(words.get(at), KeyAddress.TYPE);
        byte[] text = line.textFrom(at + 1).getBytes(UTF_8);
        boolean possible = canSend(line, to, protection, text.length);
        if (possible) {
            core.send(to, Services.TEXT, protection, Message.of(text));
            line.println("Sent " + text.length + " bytes, " + Text.word(protection));
        }
        return CompletableFuture.completedFuture(possible);
    }

    private CompletableFuture<Boolean> ping(Invocation line) {
        Arguments<KeyAddress> arguments = new Arguments<>(
                KeynetProvider.PING, line, KeyAddress.TYPE, "--count", "--size", "--interval", "--timeout", PROTECTION);
        Protection protection = arguments.find(PROTECTION, PROTECTIONS).orElseGet(core.links::usualProtection);
        return new KeyPing(
                        core.context,
                        services,
                        line,
                        arguments,
                        protection,
                        size -> canSend(line, arguments.address(), protection, size))
                .start();
    }

    private boolean canSend(Invocation line, KeyAddress to, Protection protection, int length) {
        OptionalInt most = core.maxPayload(to, protection);
        String name = Arguments.label(line, to);
        if (!core.routes.claim(to).isReachable()) {
            line.println("No route to " + name);
        } else if (most.isEmpty()) {
            line.println("The route to " + name
                    + " crosses a link that cannot carry encrypted data; to send in clear, add --protection signed");
        } else if (length > most.getAsInt()) {
            line.println("The route to " + name + " carries at most " + most.getAsInt() + " bytes, not " + length);
        }
        return most.isPresent() && length <= most.getAsInt();
    }
}
