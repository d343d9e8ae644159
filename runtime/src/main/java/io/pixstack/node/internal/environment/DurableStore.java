package io.pixstack.node.internal.environment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.file.Draft;
import io.pixstack.api.file.Encodings;
import io.pixstack.api.util.Text;
import io.pixstack.driver.Daemons;
import io.pixstack.node.file.UserFiles;
import io.pixstack.node.internal.Monitors;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One node's numbers that must survive a restart, in a properties file that is replaced whole. Trouble with the file
 * never stops the node: its values then last until the node stops. The file is read once and written on a
 * thread of its own, because a worn memory card can take seconds.
 */
final class DurableStore {
    private static final String DRAFT = "draft";

    private final Path file;
    private final Consumer<String> warnings;
    private final Map<String, Long> values = new TreeMap<>();
    private boolean changed;
    private boolean writing;
    private boolean failing;

    DurableStore(Path file, Consumer<String> warnings) {
        this.file = file.toAbsolutePath();
        this.warnings = warnings;
        Draft.sweep(requireNonNull(this.file.getParent()), DRAFT);
        if (Files.exists(file)) {
            readInto(values)
                    .ifPresent(cause -> warnings.accept(Text.escape(this.file.toString())
                            + " is damaged or unreadable (" + cause
                            + "); the node goes on with what it could read, and will replace the file"));
        }
    }

    static DurableStore of(String nodeName, Map<String, String> variables, Consumer<String> warnings) {
        return new DurableStore(folder(variables).resolve(URLEncoder.encode(nodeName, UTF_8) + ".state"), warnings);
    }

    /** Follows systemd's {@code StateDirectory=}, which may be a list, and then the XDG base directories. */
    private static Path folder(Map<String, String> variables) {
        String service = variables.getOrDefault("STATE_DIRECTORY", "");
        if (!service.isEmpty()) {
            return Path.of(service.split(File.pathSeparator, 2)[0]);
        }
        Path xdg = Path.of(variables.getOrDefault("XDG_STATE_HOME", ""));
        if (xdg.isAbsolute()) {
            return xdg.resolve("pixstack");
        }
        String home = variables.getOrDefault("HOME", "");
        return Path.of(home.isEmpty() ? System.getProperty("user.home") : home, ".local", "state", "pixstack");
    }

    /** Returns the name for another file of this node's, beside the store's own. */
    Path fileFor(String ending) {
        return file.resolveSibling(
                file.getFileName().toString().replaceFirst("state$", "") + URLEncoder.encode(ending, UTF_8));
    }

    synchronized OptionalLong load(String key) {
        Long value = values.get(key);
        return value == null ? OptionalLong.empty() : OptionalLong.of(value);
    }

    synchronized void store(String key, long value) {
        values.put(key, value);
        changed = true;
        if (!writing) {
            Daemons.start("pixstack-state", this::writeChanges);
            writing = true;
        }
    }

    /** Waits until what has been stored is on the disk, for at most {@code limit}. */
    synchronized void flush(Duration limit) {
        Monitors.await(this, () -> !writing, limit);
    }

    private void writeChanges() {
        for (Properties next = takeChanges(); next != null; next = takeChanges()) {
            writeOrWarn(next);
        }
    }

    private synchronized @Nullable Properties takeChanges() {
        writing = changed;
        changed = false;
        if (!writing) {
            notifyAll();
            return null;
        }
        Properties stored = new Properties();
        values.forEach((key, value) -> stored.setProperty(key, value.toString()));
        return stored;
    }

    private void writeOrWarn(Properties stored) {
        try {
            write(stored);
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                warnings.accept(Text.escape(file.toString()) + " cannot be written (" + UserFiles.reason(e)
                        + "), so a restart will forget the node's counters; set STATE_DIRECTORY to a writable folder");
            }
            failing = true;
        }
    }

    /** Takes the values that can be read, and returns what is wrong with the file, if anything is. */
    private Optional<String> readInto(Map<String, Long> found) {
        Properties stored = new Properties();
        try {
            stored.load(new StringReader(UserFiles.readText(file)));
        } catch (BadInputException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        } catch (IOException | IllegalArgumentException e) {
            return Optional.of("it has a broken escape");
        }
        Optional<String> cause = stored.isEmpty() ? Optional.of("it holds no values") : Optional.empty();
        for (String key : new TreeSet<>(stored.stringPropertyNames())) {
            try {
                found.put(Encodings.strip(key), Long.parseLong(Encodings.strip(stored.getProperty(key))));
            } catch (NumberFormatException e) {
                cause = Optional.of("the value of " + Text.quote(key) + " is not a whole number");
            }
        }
        return cause;
    }

    private void write(Properties stored) throws IOException {
        StringWriter text = new StringWriter();
        stored.store(text, "PixStack state, version 1");
        replace(file, text.toString().getBytes(UTF_8));
    }

    /** Replaces one of a node's files, so that a crash leaves the old content or the new. */
    static void replace(Path file, byte[] content) throws IOException {
        Path folder = requireNonNull(file.getParent());
        Files.createDirectories(folder);
        try (Draft draft = Draft.create(folder, DRAFT, true)) {
            draft.writeDurably(content);
            Files.move(draft.path(), file, StandardCopyOption.ATOMIC_MOVE);
        }
        Draft.flushNames(folder);
    }
}
