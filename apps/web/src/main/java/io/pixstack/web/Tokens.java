package io.pixstack.web;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.file.Draft;
import io.pixstack.node.file.UserFiles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** Makes and keeps the secret that admits a browser. */
final class Tokens {
    private static final int RANDOM_BYTES = 16;
    private static final Pattern FORM = Pattern.compile("[A-Za-z0-9_-]{16,256}");

    private Tokens() {}

    /** Returns a new token, unless only this machine can reach the address. */
    static Optional<String> neededAt(InetSocketAddress address) {
        return address.getAddress().isLoopbackAddress() ? Optional.empty() : Optional.of(random());
    }

    /** Reads a token's file, which it first makes if there is none. */
    static String keptIn(Path file) {
        if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            create(file);
        }
        String token = UserFiles.readText(file).strip();
        if (!FORM.matcher(token).matches()) {
            throw new BadInputException(
                    new Location(file.toString(), 1),
                    "a token is one word of 16 to 256 letters, digits, '-' and '_'; correct it, or name a file"
                            + " that does not exist to have one made");
        }
        return token;
    }

    private static void create(Path file) {
        Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        try (Draft draft = Draft.create(folder, ".web-token-", true)) {
            draft.writeDurably((random() + "\n").getBytes(StandardCharsets.US_ASCII));
            Files.move(draft.path(), file);
            Draft.flushNames(folder);
        } catch (FileAlreadyExistsException anotherNodeWasFirst) {
            return;
        } catch (IOException e) {
            throw new BadInputException(
                    new Location(file.toString(), 0),
                    "cannot make the token's file (" + UserFiles.reason(e)
                            + "); name one in a folder that you may write to");
        }
    }

    private static String random() {
        byte[] secret = new byte[RANDOM_BYTES];
        new SecureRandom().nextBytes(secret);
        return HexFormat.of().formatHex(secret);
    }
}
