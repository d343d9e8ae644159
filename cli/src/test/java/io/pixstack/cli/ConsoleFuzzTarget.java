package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.node.lab.spec.LabSpec;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Types lines on a node's console, which may refuse them only with a {@link BadInputException}. */
final class ConsoleFuzzTarget implements FuzzTarget {
    private static final Plugins PLUGINS = Plugins.load();
    private static final int MOST_LINES = 10;
    private static final String NODE =
            "{interfaces: {l: {address: 10.0.0.#/24, layers: [{ethernet: {device: e}}, impair]}}, protocols: [dsr]}";
    private static final LabSpec LAB = LabFiles.parse(
            YAML.parse(
                    "{nodes: {a: %s, b: %s}, links: [{endpoints: [a, b]}]}"
                            .formatted(NODE.replace('#', '1'), NODE.replace('#', '2')),
                    "fuzz"),
            PLUGINS);

    @Override
    public void run(byte[] input) {
        try (Lab lab = Lab.of(LAB, PLUGINS)) {
            for (String line :
                    new String(input, UTF_8).lines().limit(MOST_LINES).toList()) {
                CompletableFuture<NodeConsole.Outcome> outcome =
                        lab.console("a").run(line, printed -> {});
                lab.runFor(Duration.ofMillis(20));
                if (!outcome.cancel(false)) {
                    outcome.handle((ended, failure) -> {
                                if (failure != null && !(failure instanceof BadInputException)) {
                                    throw new AssertionError(line, failure);
                                }
                                return ended;
                            })
                            .join();
                }
            }
        }
    }

    @Override
    public List<byte[]> seeds() {
        return Stream.of(
                        "ping b --count 2 --size 2000 --interval 1ms --timeout 1s\ntraceroute 10.0.0.2 --max-hops 3\nsend b hello",
                        "set\nset ip.ttl 3\nset impair.loss 5%\nset impair.delay 1s\nset dsr.cache path\nping b",
                        "li\nln\nlr\ndown l\nup l\nstats --all\nshow dsr-cache --json\nhelp ping\nmonitor l\nq")
                .map(text -> text.getBytes(UTF_8))
                .toList();
    }
}
