package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import io.pixstack.web.LivePage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code pixstack run}. */
@Command(
        name = "run",
        description = {
            "Run one node on real devices.",
            "Console commands come from standard input, one at a time, and its end stops the node."
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RunCommand implements Callable<Integer> {
    @ParentCommand
    Main main;

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "The node file, in YAML or a .lnx format.")
    @Nullable
    Path file;

    @Option(names = "--config", paramLabel = "FILE", description = "Another way to name the node file.")
    @Nullable
    Path config;

    @Option(names = "--no-console", description = "Ignore standard input, and run until a signal comes.")
    boolean noConsole;

    @Option(
            names = "--socket",
            paramLabel = "SOCKET",
            description = "Where to listen for ctl, in place of the usual socket.")
    @Nullable
    Path control;

    @Option(names = "--no-socket", description = "Have no socket for ctl.")
    boolean noControl;

    @Option(
            names = "--metrics",
            paramLabel = "[HOST:]PORT",
            description = "Serve Prometheus metrics; on loopback unless a host is given.")
    @Nullable
    String metrics;

    @Mixin
    WebOption web;

    @Option(
            names = {"-v", "--verbose"},
            description = "Log what the layers do, such as the routes that they find.")
    boolean verbose;

    @Mixin
    ObserverOption observers;

    @Override
    public Integer call() throws InterruptedException {
        if (verbose) {
            System.setProperty("org.slf4j.simpleLogger.log.io.pixstack", "debug");
            System.setProperty("org.slf4j.simpleLogger.showDateTime", "true");
        }
        main.queueErrors();
        if (metrics != null && ModuleLayer.boot().findModule("jdk.httpserver").isEmpty()) {
            throw new DeviceException(
                    "this Java has no module jdk.httpserver; use a full runtime, or leave out --metrics");
        }
        NodeSpec spec = NodeSpec.read(nodeFile(), main.plugins());
        try (MetricsServer scraped = metrics == null ? null : new MetricsServer(metrics);
                LivePage page = web.listen();
                ControlServer controlled = openControl(spec)) {
            RunningNode node = new RunningNode(main, spec, controlled, scraped, observers);
            if (page != null) {
                node.showOn(page, web.announce(page));
            }
            return node.run(!noConsole);
        }
    }

    /** If the default socket cannot be opened, the node runs without one. */
    private @Nullable ControlServer openControl(NodeSpec spec) {
        if (noControl && control != null) {
            throw new BadInputException("give either --socket or --no-socket");
        }
        try {
            return noControl
                    ? null
                    : new ControlServer(control != null ? control : ControlSockets.usual(spec.name(), System.getenv()));
        } catch (IOException | UnsupportedOperationException e) {
            String problem = "there is no socket for ctl: "
                    + (e instanceof IOException
                            ? e.getMessage() + "; give another with --socket, or add --no-socket"
                            : "this system has no Unix sockets; use the console, and add --no-socket");
            if (control != null) {
                throw new DeviceException(problem, e);
            }
            main.complain(Text.escape(problem));
            return null;
        }
    }

    private Path nodeFile() {
        if (file != null && config != null) {
            throw new BadInputException("run takes one node file; give it either as FILE or with --config");
        }
        Path named = file != null ? file : config;
        if (named == null) {
            throw new BadInputException("run needs a node file, as in 'pixstack run hilltop.yaml'");
        }
        return named;
    }
}
