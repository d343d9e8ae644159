package io.pixstack.node.file;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.file.Encodings;
import io.pixstack.api.util.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The one place that opens the files that users name. */
public final class UserFiles {
    /** The size of the largest text file that is read whole. */
    public static final int MAX_BYTES = 8 << 20;

    private UserFiles() {}

    /** Reads a text file of at most {@link #MAX_BYTES}. */
    public static String readText(Path file) {
        return readText(file, MAX_BYTES);
    }

    /**
     * Reads a file in UTF-8, UTF-16 or UTF-32. The result has no byte-order mark, and its lines end in LF.
     *
     * @throws BadInputException if it cannot be read, is too large or is not text
     */
    static String readText(Path file, int maxBytes) {
        checkSize(file, maxBytes);
        byte[] bytes;
        try (InputStream in = open(file)) {
            bytes = in.readNBytes(maxBytes + 1);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
        if (bytes.length > maxBytes) {
            throw tooLarge(file, maxBytes);
        }
        return Encodings.decode(bytes, file.toString());
    }

    /**
     * Opens a file in UTF-8, UTF-16 or UTF-32 that may be too large to hold. Its byte-order mark and line ends are left
     * as they are, and bad bytes become U+FFFD. The size of a pipe is the caller's to limit.
     *
     * @throws BadInputException if it cannot be opened or is too large
     */
    public static Reader openText(Path file, long maxBytes) throws IOException {
        checkSize(file, maxBytes);
        InputStream in = open(file);
        try {
            Encodings.Detected detected = Encodings.detect(in);
            return new InputStreamReader(detected.in(), detected.charset());
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Refuses a file that is too large, without reading it. A pipe passes. */
    public static void checkSize(Path file, long maxBytes) {
        try {
            if (Files.isRegularFile(file) && Files.size(file) > maxBytes) {
                throw tooLarge(file, maxBytes);
            }
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /**
     * Opens a file of any kind, a pipe included.
     *
     * @throws BadInputException if it is missing, unreadable or a folder
     */
    public static InputStream open(Path file) {
        if (Files.isDirectory(file)) {
            throw error(file, 0, "this is a folder; name a file in it");
        }
        try {
            return Files.newInputStream(file);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Returns the exception that tells a user why a file could not be read. */
    public static BadInputException unreadable(Path file, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return error(file, 0, "there is no such file; " + nearestSibling(file));
        }
        if (cause instanceof AccessDeniedException) {
            return error(file, 0, "you may not read this file; change its permissions, or run as its owner");
        }
        return error(file, 0, "this file cannot be read: " + reason(cause));
    }

    /** Returns why an operation on a file failed, without the file's name. */
    public static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        String reason = cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
        return Text.escape(reason == null ? cause.getClass().getSimpleName() : reason);
    }

    private static String nearestSibling(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder != null) {
            try (Stream<Path> siblings = Files.list(folder)) {
                List<String> names = siblings.limit(1000)
                        .map(sibling -> String.valueOf(sibling.getFileName()))
                        .sorted()
                        .toList();
                String wanted = String.valueOf(file.getFileName());
                if (names.contains(wanted)) {
                    return "it is a link to a file that is gone";
                }
                String suggestion = Text.suggest(wanted, names);
                if (suggestion.endsWith("?")) {
                    return suggestion;
                }
            } catch (IOException | UncheckedIOException e) {
                return "check its folder's name";
            }
        }
        return "check its name";
    }

    static int lineOf(String text, int index) {
        return 1 + (int) text.chars().limit(index).filter(c -> c == '\n').count();
    }

    /** Returns the exception for a file, or a pipe, that holds more than {@code maxBytes}. */
    public static BadInputException tooLarge(Path file, long maxBytes) {
        return error(file, 0, "this file is larger than the limit of " + size(maxBytes) + "; is it the right one?");
    }

    private static String size(long bytes) {
        if (bytes >= 1 << 30) {
            return (bytes >> 30) + " GiB";
        }
        return bytes >= 1 << 20 ? (bytes >> 20) + " MiB" : bytes + " bytes";
    }

    private static BadInputException error(Path file, int line, String problem) {
        return new BadInputException(new Location(file.toString(), line), problem);
    }
}
