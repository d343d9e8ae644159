package io.pixstack.api.config;

import io.pixstack.api.StackInterface;
import io.pixstack.api.util.Text;
import java.util.List;

/**
 * One key with which a routing protocol authenticates its messages.
 *
 * @param id the number by which messages name it
 * @param interfaces where it applies, or empty for everywhere
 */
public record RoutingKey(Algorithm algorithm, int id, Secret secret, List<String> interfaces) {
    /** How a message proves that its sender has the key. */
    public enum Algorithm {
        /** The key itself, in clear. It guards against mistakes only. */
        PASSWORD,
        /** Keyed MD5. */
        MD5,
        /** HMAC as in RFC 4822 and RFC 5709, with SHA-1, for routers that have nothing newer. */
        HMAC_SHA1,
        /** The same with SHA-256. */
        HMAC_SHA256,
        /** The same with SHA-384. */
        HMAC_SHA384,
        /** The same with SHA-512. */
        HMAC_SHA512
    }

    private static final int LONGEST_FIXED_KEY = 16;

    private static final Option<Algorithm> ALGORITHM = Option.of(
            "algorithm", OptionType.oneOf(Algorithm.class), Algorithm.HMAC_SHA256, "How messages are signed.");
    private static final Option<Integer> ID =
            Option.of("id", OptionType.integer(0, 255), 1, "The key's number, the same on every router.");
    private static final Option<Secret> KEY = Option.optional("key", Secret.INLINE, "The key.");
    private static final Option<Secret> KEY_FILE =
            Option.optional("key-file", Secret.FROM_FILE, "A file that holds the key.");
    private static final Option<List<String>> INTERFACES = Option.of(
            "interfaces", OptionType.listOf(OptionType.TEXT), List.of(), "Where it applies; by default, everywhere.");

    public static final OptionType<RoutingKey> TYPE =
            OptionType.group(List.of(ALGORITHM, ID, KEY, KEY_FILE, INTERFACES)).map(RoutingKey::from);

    public RoutingKey {
        interfaces = List.copyOf(interfaces);
        ID.type().parse(Integer.toString(id));
        boolean fixedLength = algorithm == Algorithm.PASSWORD || algorithm == Algorithm.MD5;
        if (fixedLength && secret.bytes().length > LONGEST_FIXED_KEY) {
            throw new BadInputException(
                    "a key for " + Text.word(algorithm) + " has at most 16 bytes; shorten it, or use hmac-sha256");
        }
    }

    public boolean appliesTo(StackInterface via) {
        return interfaces.isEmpty() || interfaces.contains(via.name());
    }

    @Override
    public String toString() {
        return "{algorithm: " + Text.word(algorithm) + ", id: " + id + ", key: " + secret
                + (interfaces.isEmpty() ? "" : ", interfaces: " + interfaces) + "}";
    }

    private static RoutingKey from(Options written) {
        if (written.has(KEY) == written.has(KEY_FILE)) {
            throw new BadInputException("give either 'key' or 'key-file'");
        }
        return new RoutingKey(
                written.get(ALGORITHM),
                written.get(ID),
                written.get(written.has(KEY) ? KEY : KEY_FILE),
                written.get(INTERFACES));
    }
}
