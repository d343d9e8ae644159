package io.pixstack.cli;

import io.pixstack.api.InterfaceListener;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Conversation;
import io.pixstack.node.CommandInput;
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
import java.util.concurrent.Semaphore;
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
    private int status = Main.SUCCESS;

    /** A command that was read while the one before it was still asking for input. */
    private Optional<String> readEarly = Optional.empty();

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
        for (boolean first = true; !abandoned; first = false) {
            try {
                Optional<String> line = readEarly.or(input::readLine);
                readEarly = Optional.empty();
                if (line.isEmpty()) {
                    if (first && !input.isTerminal()) {
                        main.complain(
                                "standard input is empty, so the node stops; to keep it running, add --no-console");
                    }
                    break;
                }
                String typed = line.get().strip();
                if (typed.isEmpty() || typed.startsWith("#") || typed.equals(Conversation.END)) {
                    continue;
                }
                if (execute(line.get()) == NodeConsole.Outcome.QUIT) {
                    return Main.SUCCESS;
                }
            } catch (BadInputException e) {
                status = report(e);
            } catch (ExecutionException e) {
                status = report(e);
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
        int reported = main.report(input.located(failure));
        main.drainErrors(READER_PATIENCE);
        return reported;
    }

    private int report(ExecutionException failure) {
        return abandoned ? Main.FAILURE : report(Objects.requireNonNullElse(failure.getCause(), failure));
    }

    private NodeConsole.Outcome execute(String line) throws InterruptedException, ExecutionException {
        if (!input.isTerminal()) {
            running = ready;
            ready.get();
        }
        Semaphore news = new Semaphore(0);
        CommandInput text = new CommandInput(input.isTerminal(), news::release, printer::afterPrinting);
        CommandLines lines = new CommandLines(main, input, text);
        CompletableFuture<NodeConsole.Outcome> command = console.run(line, printer::println, text);
        running = command;
        CompletableFuture<Boolean> withdrawn = command.handle((ended, failure) -> {
            news.release();
            return input.withdraw();
        });
        for (news.acquire(); !command.isDone(); news.acquire()) {
            if (text.wantsLine()) {
                text.offer(lines.next(command::isDone));
            }
        }
        NodeConsole.Outcome outcome = conclude(command);
        readEarly = lines.finish(withdrawn.join());
        status = lines.status(status);
        return outcome;
    }

    /** Lets what a command printed be read, and takes its status. */
    private NodeConsole.Outcome conclude(CompletableFuture<NodeConsole.Outcome> command) throws InterruptedException {
        printer.drain(READER_PATIENCE);
        NodeConsole.Outcome outcome = NodeConsole.Outcome.FAILED;
        try {
            outcome = command.get();
            status = outcome == NodeConsole.Outcome.FAILED ? Main.FAILURE : Main.SUCCESS;
        } catch (CancellationException e) {
            status = Main.FAILURE;
        } catch (ExecutionException e) {
            status = report(e);
        }
        return outcome;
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
