package org.example.chat;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import java.util.List;

/** Lets node files name the protocol. */
public final class ChatProvider extends AbstractProvider implements ProtocolProvider {
    public ChatProvider() {
        super("chat", "Lines of text between neighbours.");
    }

    @Override
    public List<Command> commands() {
        return List.of(Chat.SAY);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("chat").common("truncated").build();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        Context context = stack.context().forLayer("chat");
        return new Chat(stack, (from, text) -> context.print("{} says {}", from, new String(text.toBytes(), UTF_8)));
    }
}
