package io.pixstack.cli;

import io.pixstack.api.InterfaceListener;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.BadInputException;
import io.pixstack.node.LiveStack;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.console.Printer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;

/** Reads a live node's commands, and lets each finish before it reads the next. */
final class ConsoleLoop {
    /** How long results wait for their reader, who may be paging through them. */
    static final Duration READER_PATIENCE = Duration.ofDays(365);

    /** How long after the start a script's commands wait for devices, which take a moment to connect. */
    private static final Duration DEVICE_PATIENCE = Duration.ofSeconds(3);

    private final Main main;
    private final NodeConsole console;
    private final Printer printer;
    private final LineInput input;
    private final CompletableFuture<Boolean> ready;
    private volatile CompletableFuture<?> running = CompletableFuture.completedFuture(true);
    private volatile boolean abandoned;

    ConsoleLoop(Main main, LiveStack live, Printer printer) {
        this.main = main;
        this.console = live.console();
        this.printer = printer;
        this.ready = allUp(live.stack()).completeOnTimeout(false, DEVICE_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        this.input = main.lineInput(live.stack().name() + "> ", words -> live.call(stack -> console.completions(words))
                .exceptionally(closed -> List.of())
                .join());
        input.onInterrupt(() -> running.cancel(false));
    }

    LineInput input() {
        return input;
    }

    /** Runs to {@code q} or the end of the input. As in a shell, a script's status is that of its last command. */
    int run() throws InterruptedException {
        int status = Main.SUCCESS;
        for (boolean first = true; !abandoned; first = false) {
            try {
                Optional<String> line = input.readLine();
                if (line.isEmpty()) {
                    if (first && !input.isTerminal()) {
                        main.complain(
                                "standard input is empty, so the node stops; to keep it running, add --no-console");
                    }
                    break;
                }
                if (line.get().isBlank() || line.get().strip().startsWith("#")) {
                    continue;
                }
                NodeConsole.Outcome outcome = execute(line.get());
                if (outcome == NodeConsole.Outcome.QUIT) {
                    return Main.SUCCESS;
                }
                status = outcome == NodeConsole.Outcome.SUCCEEDED ? Main.SUCCESS : Main.FAILURE;
            } catch (BadInputException e) {
                status = report(e);
            } catch (ExecutionException e) {
                status = abandoned ? Main.FAILURE : report(Objects.requireNonNullElse(e.getCause(), e));
            }
        }
        return input.isTerminal() ? Main.SUCCESS : status;
    }

    /** Starts no further command, because the node is being stopped. */
    void abandon() {
        abandoned = true;
    }

    boolean isBusy() {
        return !running.isDone();
    }

    /** A command's error is a result too, and the next command waits until it is read. */
    private int report(Throwable failure) {
        int status = main.report(input.located(failure));
        main.drainErrors(READER_PATIENCE);
        return status;
    }

    private NodeConsole.Outcome execute(String line) throws InterruptedException, ExecutionException {
        if (!input.isTerminal()) {
            running = ready;
            ready.get();
        }
        CompletableFuture<NodeConsole.Outcome> command = console.run(line, printer::println);
        running = command;
        try {
            return command.get();
        } catch (CancellationException e) {
            return NodeConsole.Outcome.FAILED;
        } finally {
            printer.drain(READER_PATIENCE);
        }
    }

    private static CompletableFuture<Boolean> allUp(NetworkStack stack) {
        CompletableFuture<Boolean> allUp = new CompletableFuture<>();
        InterfaceListener listener = new InterfaceListener() {
            @Override
            public void up(StackInterface changed) {
                if (stack.interfaces().stream().allMatch(StackInterface::isUp)) {
                    allUp.complete(true);
                }
            }
        };
        stack.context().execute(() -> stack.addListener(listener));
        return allUp;
    }
}
