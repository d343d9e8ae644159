package io.pixstack.keynet;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.file.Draft;
import io.pixstack.api.file.Encodings;
import io.pixstack.api.file.OwnerOnly;
import io.pixstack.api.util.Text;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.ListIterator;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The file that holds a node's secret key. It is created atomically, and never changed. */
final class IdentityFile {
    private static final String HEADING = "pixstack-identity";
    private static final String DRAFT = "identity";
    private static final int LONGEST = 4096;
    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rwx------");
    private static final String RESTORE = "; restore it from a backup, or move it away to get a new address";

    private final Path file;

    private IdentityFile(Path file) {
        this.file = file.toAbsolutePath();
    }

    /** Returns the seed in a file, and first creates the file if there is none. */
    static byte[] open(Path file, SecureRandom random) {
        IdentityFile identity = new IdentityFile(file);
        try {
            Draft.sweep(Objects.requireNonNullElse(identity.file.getParent(), identity.file), DRAFT);
            if (Files.notExists(file, LinkOption.NOFOLLOW_LINKS)) {
                identity.create(random);
            }
            return identity.read();
        } catch (IOException e) {
            String reason = e instanceof AccessDeniedException
                    ? "permission denied"
                    : e instanceof NoSuchFileException ? "no such file" : Text.escape(String.valueOf(e.getMessage()));
            throw identity.error(
                    0,
                    "cannot read or make this identity (" + reason
                            + "); give 'identity' a file that this user may have");
        }
    }

    private void create(SecureRandom random) throws IOException {
        byte[] seed = new byte[Identity.SEED_LENGTH];
        random.nextBytes(seed);
        String text = HEADING + " 1\naddress " + new Identity(seed).address + "\nsecret "
                + HexFormat.of().formatHex(seed) + "\n";
        Path folder = Files.createDirectories(requireNonNull(file.getParent()));
        try (Draft draft = Draft.create(folder, DRAFT, true)) {
            draft.writeDurably(text.getBytes(US_ASCII));
            publish(draft.path());
        } catch (FileAlreadyExistsException anotherWasFirst) {
            return;
        }
        Draft.flushNames(folder);
    }

    /** Prefers a hard link, which unlike a rename cannot replace a file that has just appeared. */
    private void publish(Path draft) throws IOException {
        try {
            Files.createLink(file, draft);
        } catch (UnsupportedOperationException | FileSystemException noLink) {
            Files.move(draft, file);
        }
    }

    private byte[] read() throws IOException {
        if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile() || Files.size(file) > LONGEST) {
            throw error(0, "this is not an identity; give 'identity' another name");
        }
        ListIterator<String> lines = Encodings.decode(Files.readAllBytes(file), file.toString())
                .lines()
                .toList()
                .listIterator();
        String version = value(lines, HEADING, "[0-9]{1,9}");
        if (!version.equals("1")) {
            throw error(
                    lines.nextIndex(),
                    "this identity has version " + version + ", from a later PixStack; upgrade this one");
        }
        String address = value(lines, "address", "\\S+");
        byte[] seed = HexFormat.of().parseHex(value(lines, "secret", "\\p{XDigit}{64}"));
        if (!new Identity(seed).address.toString().equalsIgnoreCase(address)) {
            throw error(lines.nextIndex(), "this identity is damaged: its secret does not fit its address" + RESTORE);
        }
        if (OwnerOnly.isPossible(file) && !OWNER_ONLY.containsAll(Files.getPosixFilePermissions(file))) {
            throw error(0, "other users have access to this identity; run chmod 600 on it");
        }
        return seed;
    }

    /** Reads the next line that is not blank. */
    private String value(ListIterator<String> lines, String key, String pattern) {
        String text = "";
        while (text.isEmpty() && lines.hasNext()) {
            text = Encodings.strip(lines.next());
        }
        Matcher match = Pattern.compile(key + "\\h+(" + pattern + ")", Pattern.CASE_INSENSITIVE)
                .matcher(text);
        if (!match.matches()) {
            int line = lines.nextIndex() + (text.isEmpty() ? 1 : 0);
            throw error(line, "this identity is damaged: the line should hold '" + key + "' and its value" + RESTORE);
        }
        return match.group(1);
    }

    private BadInputException error(int line, String problem) {
        return new BadInputException(new Location(file.toString(), line), problem);
    }
}
