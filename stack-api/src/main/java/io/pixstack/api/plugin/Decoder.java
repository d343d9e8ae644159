package io.pixstack.api.plugin;

import io.pixstack.api.Message;
import java.util.List;
import java.util.Locale;

/** Describes one protocol's packets for people. It must cope with any bytes. */
public interface Decoder {
    /** Returns the places in which its packets appear. */
    List<Key> keys();

    /** Returns the places that it takes only if no other decoder has them among its {@link #keys}. */
    default List<Key> fallbackKeys() {
        return List.of();
    }

    /** Describes the header at the front of {@code packet}, and hands what follows to {@link Dissection#next}. */
    void decode(Key key, Message packet, Dissection out);

    /** A protocol number, and the registry that it is from. */
    record Key(String registry, int number) {
        /** What a filter's decoder hands the rest of a packet to: whatever would have come next without the filter. */
        public static final Key ABOVE = new Key("layer above", 0);

        /**
         * Returns the key of a header that no protocol number announces, as a filter's, by the name of its layer. It is
         * found in {@code monitor} and in a lab's capture, which records each interface's layers. A layer that has a
         * protocol number lists this key too, so that the headers of filters above it are found.
         */
        public static Key layer(String name) {
            return new Key("layer " + name, 0);
        }

        /** Returns the key of a capture file's link type. */
        public static Key linkType(int number) {
            return new Key("link type", number);
        }

        /** Returns the key of a packet that is not IPv4 in a capture of raw IP, by its first nibble. */
        public static Key firstNibble(int number) {
            return new Key("first nibble", number);
        }

        /** Returns the key of a network protocol, on whatever link it is carried. */
        public static Key etherType(int number) {
            return new Key("EtherType", number);
        }

        public static Key ipProtocol(int number) {
            return new Key("IP protocol", number);
        }

        public static Key udpPort(int number) {
            return new Key("UDP port", number);
        }

        /** Returns the key as its registry writes it, such as {@code EtherType 0x0800}. */
        public String describe() {
            return switch (registry) {
                case "EtherType" -> String.format(Locale.ROOT, "%s 0x%04X", registry, number);
                case "AX.25 PID" -> String.format(Locale.ROOT, "%s 0x%02X", registry, number);
                default -> registry.startsWith("layer ") ? registry : registry + " " + number;
            };
        }
    }
}
