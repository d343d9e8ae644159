package io.pixstack.node;

import io.pixstack.api.Context;
import io.pixstack.api.plugin.Conversation;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A front end's side of one command's {@link Conversation}. It carries one line at a time to the stack's thread, and any
 * thread may use it.
 */
public final class CommandInput {
    private final boolean typed;
    private final Runnable asked;
    private final Executor afterOutput;
    private @Nullable Context context;
    private @Nullable Consumer<Optional<String>> reader;

    /** The line that is on its way to the command. */
    private Optional<String> offered = Optional.empty();

    private boolean ended;
    private boolean busy;
    private boolean closed;

    /**
     * Makes the input of a command that is about to run. The stack's thread calls both tasks, so they must not block.
     *
     * @param typed whether a person is typing
     * @param asked is told each time that the command asks for a line
     * @param afterOutput runs a task, on any thread, once the output so far has been read
     */
    public CommandInput(boolean typed, Runnable asked, Executor afterOutput) {
        this.typed = typed;
        this.asked = asked;
        this.afterOutput = afterOutput;
    }

    /** Returns whether the command has claimed the lines that follow it. */
    public synchronized boolean isClaimed() {
        return context != null;
    }

    public synchronized boolean wantsLine() {
        return reader != null && offered.isEmpty() && !ended && !closed;
    }

    /** Returns whether the command expects more to happen without another line. */
    public synchronized boolean isBusy() {
        return busy;
    }

    /** Gives the line that the command wants, or nothing at the end of the input. {@link Conversation#END} ends it too. */
    public synchronized void offer(Optional<String> line) {
        offered = line.filter(text -> !text.equals(Conversation.END));
        ended |= offered.isEmpty();
        deliverSoon();
    }

    /** Returns whether the end of the input has been offered. */
    public synchronized boolean hasEnded() {
        return ended;
    }

    /** Returns the line that came too late for the command. Ask when the command has ended. */
    public synchronized Optional<String> untaken() {
        closed = true;
        return offered;
    }

    synchronized Conversation claim(Context stack) {
        context = stack;
        return new CommandSide(stack);
    }

    synchronized void close() {
        closed = true;
    }

    private synchronized boolean isClosed() {
        return closed;
    }

    private synchronized void deliverSoon() {
        if (context != null && !closed) {
            context.execute(() -> takeDelivery().run());
        }
    }

    /** The command is called outside the lock, which a front end's thread may be waiting for. */
    private synchronized Runnable takeDelivery() {
        Consumer<Optional<String>> waiting = reader;
        Optional<String> line = offered;
        if (closed || waiting == null || (line.isEmpty() && !ended)) {
            return () -> {};
        }
        reader = null;
        offered = Optional.empty();
        return () -> waiting.accept(line);
    }

    private final class CommandSide implements Conversation {
        private final Context stack;

        CommandSide(Context stack) {
            this.stack = stack;
        }

        @Override
        public boolean isTyped() {
            return typed;
        }

        @Override
        public void readLine(Consumer<Optional<String>> next) {
            synchronized (CommandInput.this) {
                if (reader != null) {
                    throw new IllegalStateException("a line has already been asked for");
                }
                reader = next;
                if (!wantsLine()) {
                    deliverSoon();
                    return;
                }
            }
            asked.run();
        }

        @Override
        public void whenPrinted(Runnable task) {
            afterOutput.execute(() -> {
                if (!isClosed()) {
                    stack.execute(() -> {
                        if (!isClosed()) {
                            task.run();
                        }
                    });
                }
            });
        }

        @Override
        public void setBusy(boolean expecting) {
            synchronized (CommandInput.this) {
                busy = expecting;
            }
        }
    }
}
