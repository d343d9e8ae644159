package org.example.chat;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.List;
import java.util.Optional;

/** Describes a line of chat, on any link. */
public final class ChatDecoder implements Decoder {
    @Override
    public List<Key> keys() {
        return ChatHeader.CLAIM.keys();
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        Optional<Message> text = ChatHeader.pop(packet);
        out.describe(text.isPresent() ? "chat" : "chat truncated");
        text.ifPresent(out::data);
    }
}
