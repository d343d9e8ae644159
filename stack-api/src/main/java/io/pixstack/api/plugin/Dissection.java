package io.pixstack.api.plugin;

import io.pixstack.api.Message;

/** Collects the description of one packet, header by header. */
public interface Dissection {
    /** Describes one header, starting with the protocol's name. Control characters are escaped. */
    void describe(String text);

    /** Returns whether there is a decoder for a key. */
    boolean knows(Decoder.Key key);

    /** Decodes the rest of the packet; if no decoder has the key, describes it as {@link #data}. */
    void next(Decoder.Key key, Message rest);

    /** Describes bytes that belong to no protocol. */
    void data(Message rest);
}
