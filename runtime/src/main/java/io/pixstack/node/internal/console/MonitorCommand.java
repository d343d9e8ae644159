package io.pixstack.node.internal.console;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Scope;
import io.pixstack.api.StackInterface;
import io.pixstack.api.Tap;
import io.pixstack.api.Timer;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.RateLimit;
import io.pixstack.node.console.ConsoleCommand;
import io.pixstack.node.observe.Dissector;
import io.pixstack.node.observe.NodeView;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** {@code monitor}: prints a node's frames as they come and go. */
final class MonitorCommand implements Tap.Listener {
    private static final String USAGE = "[INTERFACE] [--count N] [--duration T]";
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final NodeView node;
    private final Context context;
    private final Invocation line;
    private final Dissector dissector;
    private final Map<StackInterface, String> layersByInterface = new WeakHashMap<>();
    private final CompletableFuture<Boolean> result = new CompletableFuture<>();

    /** Decoding is slow beside forwarding, and a flood must not be slowed by being watched. */
    private final RateLimit rate;

    private String only = "";
    private long left = Long.MAX_VALUE;
    private long skipped;

    private MonitorCommand(NodeView node, Invocation line) {
        this.context = node.stack().context();
        this.node = node;
        this.line = line;
        dissector = Dissector.load();
        rate = new RateLimit(context, Duration.ofMillis(5), 1000);
    }

    static ConsoleCommand of(NodeView node) {
        return new ConsoleCommand(
                List.of("monitor"),
                USAGE,
                "Prints frames as they come and go, until it is interrupted",
                line -> new MonitorCommand(node, line).start(node.stack()),
                words -> Stream.concat(node.interfaceNames().stream(), Stream.of("--count", "--duration"))
                        .toList());
    }

    @Override
    public void frame(Scope scope, int linkType, boolean sent, Message frame) {
        if (result.isDone() || !(only.isEmpty() || only.equals(scope.interfaceName()))) {
            return;
        }
        if (!rate.tryAcquire()) {
            skipped++;
            return;
        }
        // By the object, since a reload can give its name to other layers.
        String layers = node.stack()
                .findInterface(scope.interfaceName())
                .map(on -> layersByInterface.computeIfAbsent(on, unused -> Dissector.layersOf(node, on.name())))
                .orElse("");
        line.println(TIME.format(context.wallClock()) + " " + scope.interfaceName() + (sent ? " out " : " in  ")
                + dissector.describe(linkType, layers, frame.toBytes())
                + (skipped == 0 ? "" : " (after " + skipped + " frames that are left out)"));
        skipped = 0;
        if (--left == 0) {
            result.complete(true);
        }
    }

    private CompletableFuture<Boolean> start(NetworkStack stack) {
        Optional<Duration> limit = Optional.empty();
        for (Iterator<String> words = line.arguments().stream()
                        .flatMap(word -> Stream.of(word.startsWith("--") ? word.split("=", 2) : new String[] {word}))
                        .iterator();
                words.hasNext(); ) {
            String word = words.next();
            if (word.equals("--count") && words.hasNext()) {
                left = OptionType.integer(1, Integer.MAX_VALUE).parse(words.next());
            } else if (word.equals("--duration") && words.hasNext()) {
                limit = Optional.of(OptionType.DURATION.parse(words.next()));
            } else if (word.startsWith("-") || !only.isEmpty()) {
                throw new BadInputException("usage: monitor " + USAGE);
            } else {
                only = node.interfaceNamed(word).name();
            }
        }
        Timer timer = context.timer(() -> result.complete(true));
        limit.ifPresent(timer::start);
        stack.addTapListener(this);
        var unused = result.whenComplete((outcome, interrupted) -> {
            timer.cancel();
            stack.removeTapListener(this);
        });
        return result;
    }
}
