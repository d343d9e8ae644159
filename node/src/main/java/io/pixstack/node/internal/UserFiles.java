package io.pixstack.node.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.internal.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** The one place that opens the files that users name, and turns their bytes into text. */
public final class UserFiles {
    /** The size of the largest text file, unless its reader allows more. */
    public static final int MAX_BYTES = 8 << 20;

    private static final char DOS_END_OF_FILE = 0x1a;
    private static final char BYTE_ORDER_MARK = 0xfeff;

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
    public static String readText(Path file, int maxBytes) {
        byte[] bytes;
        try (InputStream in = open(file)) {
            bytes = in.readNBytes(maxBytes + 1);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
        if (bytes.length > maxBytes) {
            throw tooLarge(file, maxBytes);
        }
        return decode(file, bytes);
    }

    /**
     * Opens a file in UTF-8, UTF-16 or UTF-32 that may be too large to hold. Its byte-order mark and line ends are left
     * as they are, and bad bytes become U+FFFD. The size of a pipe is the caller's to limit.
     *
     * @throws BadInputException if it cannot be opened or is too large
     */
    public static Reader openText(Path file, long maxBytes) throws IOException {
        if (Files.isRegularFile(file) && Files.size(file) > maxBytes) {
            throw tooLarge(file, maxBytes);
        }
        PushbackInputStream in = new PushbackInputStream(open(file), 4);
        try {
            byte[] head = in.readNBytes(4);
            in.unread(head);
            return new InputStreamReader(in, detect(head));
        } catch (IOException e) {
            in.close();
            throw e;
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

    private static String decode(Path file, byte[] bytes) {
        Charset charset = detect(bytes);
        CharsetDecoder decoder = charset.newDecoder();
        CharBuffer chars = CharBuffer.allocate(bytes.length);
        boolean valid = !decoder.decode(ByteBuffer.wrap(bytes), chars, true).isError();
        // CR CR LF is what becomes of CR LF that is converted a second time.
        String text = chars.flip()
                .toString()
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        int nul = text.indexOf(0);
        if (nul >= 0) {
            throw error(file, lineOf(text, nul), "this is not a text file: it holds a zero byte; is it the right one?");
        }
        if (!valid) {
            throw error(
                    file,
                    lineOf(text, text.length()),
                    "this line is not valid " + charset.name() + "; save the file as plain text in UTF-8");
        }
        int start = 0;
        while (start < text.length() && text.charAt(start) == BYTE_ORDER_MARK) {
            start++;
        }
        boolean marksEnd = !text.isEmpty() && text.charAt(text.length() - 1) == DOS_END_OF_FILE;
        return text.substring(start, text.length() - (marksEnd ? 1 : 0));
    }

    /** Goes by the byte-order mark, or else by the zeros in the first character (YAML 1.2, section 5.2). */
    private static Charset detect(byte[] bytes) {
        String head = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (head.matches("0000(feff|00..)")) {
            return Charset.forName("UTF-32BE");
        }
        if (head.matches("(fffe|..00)0000")) {
            return Charset.forName("UTF-32LE");
        }
        if (head.matches("(feff|00..).*")) {
            return StandardCharsets.UTF_16BE;
        }
        return head.matches("(fffe|..00).*") ? StandardCharsets.UTF_16LE : UTF_8;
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

    private static BadInputException tooLarge(Path file, long maxBytes) {
        return error(file, 0, "this file is larger than the limit of " + size(maxBytes) + "; is it the right one?");
    }

    private static String size(long bytes) {
        if (bytes >= 1 << 30) {
            return (bytes >> 30) + " GB";
        }
        return bytes >= 1 << 20 ? (bytes >> 20) + " MB" : bytes + " bytes";
    }

    private static BadInputException error(Path file, int line, String problem) {
        return new BadInputException(new Location(file.toString(), line), problem);
    }
}
