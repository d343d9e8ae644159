package io.pixstack.api.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.file.Encodings;
import io.pixstack.api.util.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** A key or a password. It never appears in a message, a table or a log. */
public final class Secret {
    private static final int LONGEST = 1024;
    /** Room for the longest key in UTF-32, and for blank lines. */
    private static final int LONGEST_FILE = 8 * LONGEST;

    /** A secret written in the file itself. */
    public static final OptionType<Secret> INLINE = OptionType.scalar("a key", text -> of(text.getBytes(UTF_8)));

    /** The name of a text file that holds a secret, less any byte-order mark and the spaces and line ends around it. */
    public static final OptionType<Secret> FROM_FILE = OptionType.of(
                    "a file name", value -> read(OptionType.PATH.parse(value)))
            .withSchema(Schemas.SCALAR);

    private final byte[] bytes;

    private Secret(byte[] bytes) {
        this.bytes = bytes.clone();
    }

    /**
     * Returns a secret that holds a copy of {@code bytes}.
     *
     * @throws BadInputException if there are none, or more than 1024
     */
    public static Secret of(byte[] bytes) {
        if (bytes.length == 0 || bytes.length > LONGEST) {
            throw new BadInputException("the key is " + (bytes.length == 0 ? "empty" : "too long")
                    + "; give one of 1 to " + LONGEST + " bytes");
        }
        return new Secret(bytes);
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Secret secret && MessageDigest.isEqual(bytes, secret.bytes);
    }

    /** A hash could end up in a log, so this one tells nothing of the key. */
    @Override
    public int hashCode() {
        return 1;
    }

    @Override
    public String toString() {
        return "(hidden)";
    }

    private static Secret read(Path file) {
        byte[] content;
        try (InputStream in = Files.newInputStream(file)) {
            content = in.readNBytes(LONGEST_FILE + 1);
        } catch (IOException e) {
            throw new BadInputException("cannot read the key file " + Text.quote(file.toString()) + "; "
                    + (Files.exists(file)
                            ? "make it a file that this user may read"
                            : "it does not exist, so create it or correct the name"));
        }
        if (content.length > LONGEST_FILE) {
            throw badFile(file, "is too long; give a key of 1 to " + LONGEST + " bytes");
        }
        String key;
        try {
            key = Encodings.strip(Encodings.decode(content, ""));
        } catch (BadInputException e) {
            throw badFile(file, "is not text; save it as UTF-8");
        }
        if (key.contains("\n")) {
            throw badFile(file, "has several lines; keep only the key");
        }
        byte[] bytes = key.getBytes(UTF_8);
        if (bytes.length == 0 || bytes.length > LONGEST) {
            throw badFile(
                    file,
                    "is " + (key.isEmpty() ? "empty" : "too long") + "; give a key of 1 to " + LONGEST + " bytes");
        }
        return new Secret(bytes);
    }

    private static BadInputException badFile(Path file, String problem) {
        return new BadInputException("the key file " + Text.quote(file.toString()) + " " + problem);
    }
}
