package io.pixstack.api.plugin;

import io.pixstack.api.Message;
import java.util.List;

/** Describes one protocol's packets for people. It must cope with any bytes. */
public interface Decoder {
    /** Returns the places in which its packets appear. */
    List<Key> keys();

    /** Describes the header at the front of {@code packet}, and hands what follows to {@link Dissection#next}. */
    void decode(Key key, Message packet, Dissection out);

    /** A protocol number, and the registry that it is from. */
    record Key(String registry, int number) {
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
    }
}
