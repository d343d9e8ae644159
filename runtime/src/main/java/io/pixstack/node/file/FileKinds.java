package io.pixstack.node.file;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.util.Text;
import java.nio.file.Path;
import java.util.Optional;

/** What node files and lab files have in common, and how to tell them apart. */
public final class FileKinds {
    /** The type of the names of nodes and interfaces, which must be one word in a console and in {@code node:interface}. */
    public static final OptionType<String> NAME = OptionType.scalar("a name", FileKinds::name);

    /** The optional key that gives the format's version. */
    public static final Option<Integer> VERSION = Option.of(
            "version",
            OptionType.scalar("the number 1", FileKinds::version),
            1,
            "The version of the file format. A later one is refused.");

    private FileKinds() {}

    /** Returns whether a file's content is a lab's. */
    public static boolean isLab(ConfigValue file) {
        return find(file, "interfaces").isEmpty()
                && (find(file, "nodes").isPresent()
                        || find(file, "links").isPresent()
                        || find(file, "field").isPresent());
    }

    /** Returns whether a file's content is a node's. */
    public static boolean isNode(ConfigValue file) {
        return find(file, "interfaces").isPresent() && find(file, "nodes").isEmpty();
    }

    /** Refuses a file of a later version. Call it first, since such a file may well have keys that are unknown here. */
    public static void requireKnownVersion(ConfigValue file) {
        find(file, VERSION.name()).ifPresent(VERSION.type()::parse);
    }

    /** Returns the name of a node whose file gives it none. */
    public static String nameFrom(Path file) {
        String name = String.valueOf(file.getFileName())
                .replaceFirst("\\.[^.]*$", "")
                .replaceAll("[^\\p{L}\\p{M}\\p{N}_.-]+", "-")
                .replaceFirst("^[.-]+", "");
        return name.isEmpty() ? "node" : name;
    }

    /** Reads an interface's address, which must be one host's. */
    public static InterfaceAddress interfaceAddress(String text) {
        InterfaceAddress written = InterfaceAddress.parse(text);
        IPv4Address host = written.address();
        if (!host.isUnicast()) {
            throw new BadInputException(host + " cannot be a node's address; write a host's, such as 10.44.0.1/24");
        }
        Optional<IPv4Address> broadcast = written.broadcast();
        if (broadcast.isPresent()
                && (host.equals(broadcast.get()) || host.equals(written.prefix().network()))) {
            throw new BadInputException(host + " stands for the whole of " + written.prefix()
                    + "; write a host's address, such as "
                    + new IPv4Address(written.prefix().network().bits() + 1) + "/"
                    + written.prefix().length());
        }
        return written;
    }

    /** Reads what a node file's {@code address} may be: one host's address, {@code auto}, or {@code auto} and a prefix. */
    public static InterfaceAddress addressOrAuto(String text) {
        String[] words = text.strip().split("\\s+", 2);
        if (words[0].equalsIgnoreCase("auto")) {
            return words.length == 1 ? InterfaceAddress.AUTO : InterfaceAddress.auto(IPv4Prefix.parse(words[1]));
        }
        if (words[0].regionMatches(true, 0, "auto", 0, 4)) {
            throw new BadInputException(
                    Text.quote(text) + " is not an address; write auto, or auto and a prefix, as in auto 10.77.0.0/16");
        }
        return interfaceAddress(text);
    }

    /** Returns the value of a mapping's key, which may be written in any letter case. */
    public static Optional<ConfigValue> find(ConfigValue file, String key) {
        return file instanceof ConfigValue.Mapping mapping
                ? mapping.entries().stream()
                        .filter(entry -> entry.key().text().strip().equalsIgnoreCase(key))
                        .map(ConfigValue.Entry::value)
                        .findFirst()
                : Optional.empty();
    }

    private static int version(String text) {
        String number = text.strip();
        if (number.matches("1(\\.0)?")) {
            return 1;
        }
        throw new BadInputException(
                number.matches("[1-9][0-9]{0,8}(\\.[0-9]{1,8})?")
                        ? "this file is of version " + number
                                + ", and this PixStack reads version 1; use a newer PixStack"
                        : Text.quote(text) + " is not a version; write 1, or leave the key out");
    }

    private static String name(String text) {
        String name = text.strip();
        if (name.isEmpty()) {
            throw new BadInputException("the name is missing here; write one");
        }
        if (name.length() > 64 || !name.matches("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_.-]*")) {
            throw new BadInputException(Text.quote(text)
                    + " cannot be a name; write one word of up to 64 letters, digits, '-', '_' and '.'");
        }
        return name;
    }
}
