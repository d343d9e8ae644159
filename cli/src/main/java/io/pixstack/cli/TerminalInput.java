package io.pixstack.cli;

import io.pixstack.api.util.Text;
import io.pixstack.driver.Daemons;
import java.io.IOError;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jline.keymap.KeyMap;
import org.jline.reader.Binding;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.Reference;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Size;
import org.jline.terminal.Sized;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalExt;
import org.jline.terminal.spi.TerminalProvider;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Commands from a person, with line editing, history and completion. */
final class TerminalInput implements LineInput {
    private static final String TAB = "\t";

    /** What a terminal that reports no size is taken to have. A serial console reports none. */
    private static final Sized USUAL_SIZE = Size.of(80, 24);

    private final String prompt;
    private final Terminal terminal;
    private final LineReader reader;
    private final ErrorQueue errors;
    private final Sized reportedSize;

    /** The thread that waits in {@link #readText}. */
    private @Nullable Thread textReader;

    private boolean withdrawn;
    private boolean ahead;

    /** What was typed in the moment in which a read was withdrawn. It begins the next command. */
    private String begun = "";

    private TerminalInput(
            String prompt, Terminal terminal, Function<List<String>, List<String>> completions, ErrorQueue errors) {
        this.errors = errors;
        this.prompt = prompt.replace("%", "%%");
        this.terminal = terminal;
        reportedSize = Size.of(terminal);
        // With no room JLine would show ">...." for the prompt and for what is typed.
        if (lacksSize()) {
            terminal.setSize(USUAL_SIZE);
        }
        // The text of a message is sent as typed, so quotes, backslashes and '!' mean nothing here.
        this.reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .parser(new DefaultParser().quoteChars(new char[0]).escapeChars(new char[0]))
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.INSERT_TAB, false)
                .option(LineReader.Option.BRACKETED_PASTE, false)
                .completer((unused, line, candidates) -> completions
                        .apply(line.words().subList(0, line.wordIndex()))
                        .forEach(word -> candidates.add(new Candidate(Text.escape(word)))))
                .build();
        TerminalProvider provider = terminal instanceof TerminalExt system ? system.getProvider() : null;
        if (provider != null && provider.isSystemStream(SystemStream.Error)) {
            errors.divert(reader::printAbove);
        }
    }

    /** Takes over the terminal, unless JLine cannot drive it. */
    static Optional<LineInput> open(
            String prompt, Function<List<String>, List<String>> completions, ErrorQueue errors) {
        try {
            Terminal terminal = TerminalBuilder.builder()
                    .system(true)
                    .dumb(true)
                    .graphemeCluster(false)
                    .build();
            return Optional.of(new TerminalInput(prompt, terminal, completions, errors));
        } catch (IOException | IllegalStateException e) {
            return Optional.empty();
        }
    }

    @Override
    public Optional<String> readLine() {
        try {
            String start = begun;
            begun = "";
            return Optional.of(read(prompt, start));
        } catch (UserInterruptException e) {
            if (e.getPartialLine().isEmpty()) {
                println("To leave, type q or Ctrl-D.");
            }
            return Optional.of("");
        } catch (EndOfFileException | IOError e) {
            return Optional.empty();
        }
    }

    /** Ctrl-C ends the text, as Ctrl-D does. Tab is a character, and the text stays out of the commands' history. */
    @Override
    public Optional<String> readText(BooleanSupplier unwanted) {
        if (!startText(unwanted)) {
            return Optional.empty();
        }
        KeyMap<Binding> keys = reader.getKeys();
        Binding completion = keys.getBound(TAB);
        keys.bind(new Reference(LineReader.SELF_INSERT), TAB);
        reader.setVariable(LineReader.DISABLE_HISTORY, true);
        try {
            return Optional.of(read("", ""));
        } catch (UserInterruptException e) {
            begun = endText() ? e.getPartialLine() : "";
            return Optional.empty();
        } catch (EndOfFileException | IOError e) {
            return Optional.empty();
        } finally {
            endText();
            reader.setVariable(LineReader.DISABLE_HISTORY, false);
            keys.bind(completion, TAB);
        }
    }

    @Override
    public synchronized boolean withdraw() {
        if (textReader != null && reader.getBuffer().length() == 0) {
            withdrawn = true;
            textReader.interrupt();
        }
        return withdrawn;
    }

    @Override
    public boolean isAhead() {
        // Ctrl-C throws away what was waiting.
        return ahead && isWaiting();
    }

    @Override
    public void println(String line) {
        reader.printAbove(line);
    }

    @Override
    public boolean isTerminal() {
        return true;
    }

    @Override
    public void onInterrupt(Runnable action) {
        terminal.handle(Terminal.Signal.INT, signal -> action.run());
    }

    @Override
    public void close() {
        errors.settle();
        errors.restore();
        // Putting a terminal's settings back waits for its output, which Ctrl-S may have stopped.
        CompletableFuture.runAsync(this::release, task -> Daemons.start("pixstack-terminal", task))
                .completeOnTimeout(null, 1, TimeUnit.SECONDS)
                .join();
    }

    private String read(String shown, String start) {
        ahead = false;
        String line = reader.readLine(shown, null, start);
        ahead = isWaiting();
        return line;
    }

    /** JLine's own {@code peek} would wait, and its {@code ready} does not ask the system. */
    private boolean isWaiting() {
        try {
            return terminal.reader().available() > 0 || System.in.available() > 0;
        } catch (IOException e) {
            return false;
        }
    }

    private synchronized boolean startText(BooleanSupplier unwanted) {
        if (unwanted.getAsBoolean()) {
            return false;
        }
        reader.getBuffer().clear();
        textReader = Thread.currentThread();
        return true;
    }

    /** Returns whether the read was withdrawn, and takes back the interrupt that did it. */
    private synchronized boolean endText() {
        boolean was = withdrawn;
        textReader = null;
        withdrawn = false;
        if (was) {
            var unused = Thread.interrupted();
        }
        return was;
    }

    /** A dumb terminal edits the line itself, and needs no size. */
    private boolean lacksSize() {
        return (reportedSize.getColumns() == 0 || reportedSize.getRows() == 0)
                && !terminal.getType().startsWith(Terminal.TYPE_DUMB);
    }

    private void release() {
        try (terminal) {
            if (lacksSize()) {
                terminal.setSize(reportedSize);
            }
        } catch (IOException | IOError e) {
            LoggerFactory.getLogger(TerminalInput.class).debug("the terminal is gone", e);
        }
    }
}
