package io.pixstack.node.internal.environment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pixstack.api.device.DeviceException;
import io.pixstack.api.file.Encodings;
import io.pixstack.api.util.Text;
import io.pixstack.node.file.UserFiles;
import io.pixstack.node.internal.environment.RecordLines.Commit;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Records in a file of {@link RecordLines}. A commit is appended, which spares a memory card, and the file is replaced whole
 * once most of it is outdated. Its methods block, and belong to one thread.
 */
final class RecordFile implements AutoCloseable {
    private static final long SLACK = 64 * 1024;
    private static final long UNKNOWN = -1;

    private final Path file;
    private final SoleUse use;
    private final Consumer<String> warnings;
    private SortedMap<String, Map<String, String>> records = new TreeMap<>();
    private boolean damaged;

    /** The length of the file's whole lines. It is unknown if the file must be replaced before it can grow. */
    private long length = UNKNOWN;

    /** The length of what a crash has left after them. */
    private long torn;

    private long compactAt;

    private RecordFile(Path file, SoleUse use, Consumer<String> warnings) {
        this.file = file;
        this.use = use;
        this.warnings = warnings;
    }

    /** @throws DeviceException if the file cannot be read, is another node's, or is of a later version */
    static RecordFile open(Path file, Consumer<String> warnings) {
        try {
            Files.createDirectories(requireNonNull(file.getParent()));
            SoleUse use = SoleUse.take(sibling(file, ".lock"))
                    .orElseThrow(() -> new DeviceException(quote(file)
                            + " is in use by another node of this name; stop that one, or rename this one"));
            RecordFile opened = new RecordFile(file, use, warnings);
            try {
                opened.load();
                return opened;
            } catch (IOException | RuntimeException e) {
                use.close();
                throw e;
            }
        } catch (IOException e) {
            throw new DeviceException(
                    quote(file) + " cannot be opened (" + UserFiles.reason(e)
                            + "); set STATE_DIRECTORY to a folder that this user may write",
                    e);
        }
    }

    SortedMap<String, Map<String, String>> records() {
        return new TreeMap<>(records);
    }

    /** @throws DeviceException if the commit is not on the disk */
    void commit(Commit commit) {
        try {
            if (length == UNKNOWN || !append(commit)) {
                SortedMap<String, Map<String, String>> changed = records();
                commit.applyTo(changed);
                replace(changed);
            } else if (length > compactAt) {
                compact();
            }
        } catch (IOException e) {
            throw new DeviceException(
                    quote(file) + " cannot be written (" + UserFiles.reason(e)
                            + "); make room on its disk, or set STATE_DIRECTORY to another folder",
                    e);
        }
    }

    @Override
    public void close() {
        use.close();
    }

    private void load() throws IOException {
        byte[] bytes;
        try {
            bytes = Files.readAllBytes(file);
        } catch (NoSuchFileException nothingYet) {
            return;
        }
        boolean endsInACommit = RecordLines.read(loadLines(inUTF8(bytes))).isPresent();
        byte[] header = RecordLines.HEADER.getBytes(UTF_8);
        // A file that is as it was written goes on growing, since the disk may have no room for a copy.
        if (!damaged && !endsInACommit && Arrays.equals(header, Arrays.copyOf(bytes, header.length))) {
            int end = bytes.length;
            while (bytes[end - 1] != '\n' && bytes[end - 1] != '\r') {
                end--;
            }
            length = end;
            torn = bytes.length - length;
            compactAt = 2 * lines(records).mapToLong(line -> line.length).sum() + SLACK;
        }
    }

    private static byte[] inUTF8(byte[] bytes) throws IOException {
        Charset charset = Encodings.detect(new ByteArrayInputStream(bytes)).charset();
        if (charset.equals(UTF_8)) {
            return bytes;
        }
        String text = new String(bytes, charset);
        // Zeros in place of the header look like a wider encoding, in which no line could be read.
        return RecordLines.version(Encodings.strip(text)).isEmpty() ? bytes : text.getBytes(UTF_8);
    }

    /** Decodes one line at a time, since the whole text would take several times the file's size. Returns the last. */
    private String loadLines(byte[] text) {
        int start = 0;
        for (int number = 1; ; number++) {
            int end = start;
            while (end < text.length && text[end] != '\n' && text[end] != '\r') {
                end++;
            }
            String line = Encodings.strip(new String(text, start, end - start, UTF_8));
            loadLine(line, number, end < text.length);
            if (end == text.length) {
                return line;
            }
            start = end + (text[end] == '\r' && end + 1 < text.length && text[end + 1] == '\n' ? 2 : 1);
        }
    }

    private void loadLine(String line, int number, boolean ended) {
        OptionalInt version = RecordLines.version(line);
        if (version.orElse(0) > RecordLines.VERSION) {
            throw new DeviceException(quote(file) + " is of version " + version.orElseThrow()
                    + ", which a later PixStack wrote; upgrade, or move the file away");
        }
        if (!line.isEmpty() && version.isEmpty()) {
            Optional<Commit> commit = RecordLines.read(line);
            commit.ifPresent(whole -> whole.applyTo(records));
            // A last line with no end is a commit that a crash cut short, and of which nobody was told.
            if (commit.isEmpty() && !damaged && (ended || number == 1)) {
                damaged = true;
                warnings.accept(quote(file) + ":" + number + ": this line is damaged; the node goes on with the"
                        + " lines that it can read, and will keep the file as " + quote(sibling(file, ".damaged")));
            }
        }
    }

    /** Returns false if somebody else has removed or changed the file. */
    private boolean append(Commit commit) throws IOException {
        byte[] line = RecordLines.write(commit);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            if (channel.size() != length + torn) {
                return false;
            }
            channel.truncate(length);
            torn = 0;
            try {
                Channels.newOutputStream(channel.position(length)).write(line);
                channel.force(true);
            } catch (IOException e) {
                channel.truncate(length);
                throw e;
            }
        } catch (NoSuchFileException e) {
            return false;
        }
        length += line.length;
        commit.applyTo(records);
        return true;
    }

    private void compact() {
        try {
            replace(records);
        } catch (IOException noRoomForACopy) {
            compactAt = length + SLACK;
        }
    }

    private void replace(SortedMap<String, Map<String, String>> all) throws IOException {
        byte[] content = content(all);
        if (damaged && Files.exists(file)) {
            Files.copy(file, sibling(file, ".damaged"), StandardCopyOption.REPLACE_EXISTING);
        }
        DurableStore.replace(file, content);
        damaged = false;
        records = all;
        length = content.length;
        torn = 0;
        compactAt = 2 * length + SLACK;
    }

    private static byte[] content(SortedMap<String, Map<String, String>> all) {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        content.writeBytes(RecordLines.HEADER.getBytes(UTF_8));
        lines(all).forEach(content::writeBytes);
        return content.toByteArray();
    }

    private static Stream<byte[]> lines(SortedMap<String, Map<String, String>> all) {
        return all.entrySet().stream().map(record -> RecordLines.write(new Commit(Map.ofEntries(record), Set.of())));
    }

    private static Path sibling(Path file, String ending) {
        return file.resolveSibling(file.getFileName() + ending);
    }

    private static String quote(Path file) {
        return Text.escape(file.toString());
    }
}
