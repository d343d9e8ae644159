package io.pixstack.cli;

import io.pixstack.driver.Daemons;
import io.pixstack.node.LiveStack;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.console.Printer;
import io.pixstack.web.LivePage;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The life of the process around a live node: it ends with the console, with a signal, or when nobody reads the output. */
final class RunningNode {
    /** How long a signal waits for output to be read. */
    private static final Duration OUTPUT_WAIT_ON_SIGNAL = Duration.ofMillis(200);

    /** Longer than closing the stack and flushing its state file may take. */
    private static final Duration LONGEST_STOP = Duration.ofSeconds(15);

    private final Main main;
    private final Printer printer = new Printer(Printer.RESULTS);
    private final LiveStack live;
    private final @Nullable ControlServer control;
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private volatile @Nullable ConsoleLoop console;

    /** The stop waits long for output only when the console has ended normally. */
    private volatile Duration outputWait = OUTPUT_WAIT_ON_SIGNAL;

    RunningNode(
            Main main,
            NodeSpec spec,
            @Nullable ControlServer control,
            @Nullable MetricsServer metrics,
            ObserverOption observers) {
        this.main = main;
        this.control = control;
        this.live = LiveStack.start(
                spec, main.plugins(), printer::println, observers.create(main.plugins(), printer::println));
        if (control != null) {
            control.start(live.console(), () -> status.complete(Main.SUCCESS));
        }
        if (metrics != null) {
            live.observe(metrics);
        }
    }

    void showOn(LivePage page, String announcement) {
        page.show(live);
        printer.println(announcement);
    }

    /** Runs until the node should stop, and returns the exit status. */
    int run(boolean withConsole) throws InterruptedException {
        Thread onSignal = new Thread(this::stopOnSignal, "pixstack-signal");
        Runtime.getRuntime().addShutdownHook(onSignal);
        try {
            if (withConsole) {
                startConsole();
            } else {
                // A service keeps running when its output is closed.
                printer.start(new PipedInput(InputStream.nullInputStream(), main.out())::println, main::report);
            }
            return status.join();
        } finally {
            stop(outputWait);
            try {
                Runtime.getRuntime().removeShutdownHook(onSignal);
            } catch (IllegalStateException signalCame) {
                onSignal.join();
            }
        }
    }

    private void startConsole() {
        ConsoleLoop loop = new ConsoleLoop(main, live, printer);
        console = loop;
        printer.start(loop.input()::println, failure -> status.complete(main.report(failure)));
        // A read of standard input cannot be interrupted, so it gets a thread that need not end.
        Daemons.start("pixstack-console", () -> {
            try {
                int ended = loop.run();
                if (!status.isDone()) {
                    outputWait = ConsoleLoop.READER_PATIENCE;
                }
                status.complete(ended);
            } catch (InterruptedException | RuntimeException | Error e) {
                status.complete(main.report(e));
            }
        });
    }

    private void stop(Duration readerPatience) {
        ConsoleLoop loop = console;
        if (loop != null) {
            loop.abandon();
        }
        if (control != null) {
            control.stopListening();
        }
        live.close();
        if (!printer.drain(readerPatience)) {
            main.abandonOutput();
        }
        main.settleErrors();
        if (loop != null) {
            loop.input().close();
        }
    }

    private void stopOnSignal() {
        ConsoleLoop loop = console;
        boolean cutShort = loop != null && loop.isBusy();
        Exit.within(LONGEST_STOP, Main.FAILURE);
        stop(OUTPUT_WAIT_ON_SIGNAL);
        if (!cutShort) {
            // A signal is how a service is meant to end, and service managers take the JVM's 143 for a failure.
            Runtime.getRuntime().halt(Main.SUCCESS);
        }
        Exit.within(OUTPUT_WAIT_ON_SIGNAL, Main.FAILURE);
    }
}
