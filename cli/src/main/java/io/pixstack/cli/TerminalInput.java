package io.pixstack.cli;

import io.pixstack.api.util.Text;
import io.pixstack.driver.Daemons;
import java.io.IOError;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalExt;
import org.jline.terminal.spi.TerminalProvider;
import org.slf4j.LoggerFactory;

/** Commands from a person, with line editing, history and completion. */
final class TerminalInput implements LineInput {
    private final String prompt;
    private final Terminal terminal;
    private final LineReader reader;
    private final ErrorQueue errors;

    private TerminalInput(
            String prompt, Terminal terminal, Function<List<String>, List<String>> completions, ErrorQueue errors) {
        this.errors = errors;
        this.prompt = prompt.replace("%", "%%");
        this.terminal = terminal;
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
            return Optional.of(reader.readLine(prompt));
        } catch (UserInterruptException e) {
            if (e.getPartialLine().isEmpty()) {
                println("To leave, type q or Ctrl-D.");
            }
            return Optional.of("");
        } catch (EndOfFileException | IOError e) {
            return Optional.empty();
        }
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

    private void release() {
        try {
            terminal.close();
        } catch (IOException | IOError e) {
            LoggerFactory.getLogger(TerminalInput.class).debug("the terminal is gone", e);
        }
    }
}
