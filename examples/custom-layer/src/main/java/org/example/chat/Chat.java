package org.example.chat;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.DropReason;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Command;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/** Broadcasts lines of text on every link that can carry them. */
final class Chat implements Component, InterfaceListener {
    static final Command SAY = new Command("say", "TEXT", "Sends a line to every neighbour");

    private record Attachment(Session everyone, Runnable leave) {}

    private final NetworkStack stack;
    private final BiConsumer<Address, Message> listener;
    private final DropReason truncated;
    private final ControlTable controls = new ControlTable();
    private final Map<StackInterface, Attachment> attachments = new LinkedHashMap<>();

    /** @param listener takes each line that arrives, with its sender's link address */
    Chat(NetworkStack stack, BiConsumer<Address, Message> listener) {
        this.stack = stack;
        this.listener = listener;
        truncated = stack.context().forLayer("chat").dropReason("truncated");
        controls.handle(SAY.run(), line -> {
            if (line.arguments().isEmpty()) {
                throw new BadInputException("give the text, as in 'say hello'");
            }
            say(Message.of(line.textFrom(0).getBytes(UTF_8)));
            return CompletableFuture.completedFuture(true);
        });
        stack.addListener(this);
    }

    void say(Message text) {
        Message packet = ChatHeader.push(text);
        attachments.values().forEach(link -> link.everyone().xPush(packet.view()));
    }

    @Override
    public void added(StackInterface added) {
        ChatHeader.CLAIM
                .numberOn(added.link())
                .ifPresent(number -> attachments.put(added, attach(added.link(), number)));
    }

    private <A extends Address> Attachment attach(Protocol<A> link, int number) {
        Receiver<A> receiver = (ends, packet) -> ChatHeader.pop(packet)
                .ifPresentOrElse(text -> listener.accept(ends.remote(), text), () -> truncated.drop(packet));
        link.xOpenEnable(number, receiver);
        Session everyone = link.xOpen(Participants.broadcastOn(link, number));
        return new Attachment(everyone, () -> link.xOpenDisable(number, receiver));
    }

    @Override
    public void removed(StackInterface removed) {
        Attachment attachment = attachments.remove(removed);
        if (attachment != null) {
            attachment.everyone().close();
            attachment.leave().run();
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public void close() {
        stack.removeListener(this);
        List.copyOf(attachments.keySet()).forEach(this::removed);
    }
}
