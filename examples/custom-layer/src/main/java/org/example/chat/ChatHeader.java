package org.example.chat;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.PIDClaim;
import java.util.Optional;

/** The header of a line of chat: its length, in 16 bits. It is needed because Ethernet pads short frames. */
final class ChatHeader {
    static final PIDClaim CLAIM = PIDClaim.of("chat", 0xc4a7, 0xd5);
    private static final int LENGTH = 2;

    private ChatHeader() {}

    static Message push(Message text) {
        int length = text.length();
        return text.push(LENGTH).setU16(0, length);
    }

    /** Returns the text, unless the packet is cut short. */
    static Optional<Message> pop(Message packet) {
        if (packet.length() < LENGTH || packet.length() < LENGTH + packet.getU16(0)) {
            return Optional.empty();
        }
        return Optional.of(packet.truncate(LENGTH + packet.getU16(0)).pop(LENGTH));
    }
}
