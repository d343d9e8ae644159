package io.pixstack.messages.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;
import static io.pixstack.api.plugin.DropExplanation.Normal.YES;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.ip.IPProtocol;
import io.pixstack.messages.MessagesProtocol;
import java.util.List;

/** The {@code messages} protocol of node files. */
public final class MessagesProvider extends AbstractProvider implements ProtocolProvider {
    public MessagesProvider() {
        super(
                "messages",
                "Text messages with receipts, bulletins, and a mailbox for stations that are off.",
                List.of(
                        MessagesProtocol.MAILBOX,
                        MessagesProtocol.LEAVE_WITH,
                        MessagesProtocol.LIFETIME,
                        MessagesProtocol.KEEP,
                        MessagesProtocol.MAX_INBOX,
                        MessagesProtocol.MAX_OUTBOX,
                        MessagesProtocol.MAX_HELD));
    }

    @Override
    public List<Table> tables() {
        return List.of(MessagesProtocol.INBOX, MessagesProtocol.OUTBOX, MessagesProtocol.HELD);
    }

    @Override
    public List<Command> commands() {
        return List.of(MessageCommands.MSG, MessageCommands.CANCEL, MessageCommands.DELETE);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("messages")
                .common("malformed")
                .add(
                        "duplicate",
                        YES,
                        "The message had arrived before. Its receipt was sent again, unless it is a bulletin.")
                .add(
                        "too-old",
                        SOMETIMES,
                        "Its sender has finished with the message, or it waited so long that this station cannot tell whether it has had it.")
                .add(
                        "inbox-full",
                        NO,
                        "The inbox, or its sender's share, is full of messages newer than `keep`. The sender was told, and tries again. Use `msg-delete`, or raise `max-inbox`.")
                .add(
                        "mailbox-full",
                        NO,
                        "The mailbox, or its sender's share, is full. The sender was told, and keeps the message. Raise `max-held`.")
                .add(
                        "not-a-mailbox",
                        NO,
                        "A station left a message here for another. Set `mailbox: true` here, or change its `leave-with`.")
                .add("cannot-store", NO, "The disk is full or cannot be written. The sender was told, and tries again.")
                .add(
                        "other-station",
                        SOMETIMES,
                        "It came to this address for another callsign, which may have had the address before.")
                .add(
                        "relay-rate-limit",
                        SOMETIMES,
                        "A bulletin was not passed on to a slow link, because too many came.")
                .add("bad-version", NO, "It is in a format that this release does not know. Upgrade this station.")
                .build();
    }

    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return stack.find(IPProtocol.class).stream().toList();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new MessagesProtocol(stack, options);
    }
}
