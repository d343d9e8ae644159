package io.pixstack.keynet;

import io.pixstack.api.Message;

/** Takes the messages for one port. */
@FunctionalInterface
public interface KeyHandler {
    /** Takes a payload that is proved to come from {@code source}. It is borrowed for the call. */
    void receive(KeyAddress source, Protection protection, Message payload);
}
