package io.pixstack.messages;

import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.util.Text;
import io.pixstack.ax25.Callsign;
import io.pixstack.messages.internal.MessageCommands;
import io.pixstack.messages.internal.PostOffice;
import io.pixstack.messages.internal.wire.Letter;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * A station's inbox and outbox. It belongs to the stack's thread, on which its futures complete. A future fails with a
 * {@link BadInputException} for a refusal, and with a {@link io.pixstack.api.device.DeviceException} if the disk fails.
 *
 * <pre>{@code
 * MessagesProtocol messages = stack.find(MessagesProtocol.class).orElseThrow();
 * messages.watch(message -> System.out.println(message.state() + ": " + message.text()));
 * messages.send("N0CALL-2", "Hello");
 * }</pre>
 */
public final class MessagesProtocol implements Component {
    private static final OptionType<Integer> CAPACITY = OptionType.integer(4, 10_000);

    public static final Option<Boolean> MAILBOX = Option.of(
            "mailbox",
            OptionType.BOOLEAN,
            false,
            "Whether to hold messages for stations that are off. It suits a station that is always on.");
    public static final Option<Address> LEAVE_WITH = Option.optional(
            "leave-with",
            OptionType.<Address>scalar(
                            "a callsign or an IPv4 address",
                            word -> word.contains(".") ? IPv4Address.parse(word) : Callsign.parse(word))
                    .where("one station's callsign or IPv4 address", Address::isUnicast),
            "The mailbox for messages to stations that do not answer. Without it, the nearest that beacons tell of.");
    public static final Option<Duration> LIFETIME = Option.of(
            "lifetime",
            OptionType.duration(Duration.ofMinutes(1), Letter.MAX_LIFETIME),
            Duration.ofDays(7),
            "How long a message is tried. Time for which the station is off does not count.");
    public static final Option<Duration> KEEP = Option.of(
            "keep",
            OptionType.duration(Duration.ZERO, Duration.ofDays(365)),
            Duration.ofHours(8),
            "How long a message stays in a full inbox before a new one may take its place.");
    public static final Option<Integer> MAX_INBOX =
            Option.of("max-inbox", CAPACITY, 2000, "The most messages in the inbox. One sender may have a quarter.");
    public static final Option<Integer> MAX_OUTBOX = Option.of(
            "max-outbox", CAPACITY, 500, "The most messages in the outbox. The oldest finished one makes room.");
    public static final Option<Integer> MAX_HELD = Option.of(
            "max-held", CAPACITY, 1000, "The most messages and receipts in a mailbox. One sender may have a quarter.");

    public static final Table INBOX =
            new Table("inbox", "The messages that have arrived, the oldest first", "id", "time", "from", "to", "text");
    public static final Table OUTBOX = new Table(
            "outbox",
            "This station's own messages, the oldest first",
            "id",
            "time",
            "from",
            "to",
            "state",
            "detail",
            "text");
    public static final Table HELD =
            new Table("held", "What this mailbox holds for other stations", "id", "from", "to", "kind", "expires-in");

    private final PostOffice office;
    private final MessageCommands commands;
    private final ControlTable controls = new ControlTable();

    /** Starts on all the stack's interfaces, and those that it gets later. The boxes are empty until the disk has been read. */
    public MessagesProtocol(NetworkStack stack, Options options) {
        office = new PostOffice(stack, options);
        commands = new MessageCommands(office, controls);
        controls.answer(INBOX.rows(), () -> inbox().stream()
                        .map(each ->
                                List.<Object>of(each.id(), each.time().toString(), each.from(), each.to(), each.text()))
                        .toList())
                .answer(OUTBOX.rows(), () -> outbox().stream()
                        .map(each -> List.<Object>of(
                                each.id(),
                                each.time().toString(),
                                each.from(),
                                each.to(),
                                Text.word(each.state()),
                                each.detail(),
                                each.text()))
                        .toList())
                .answer(HELD.rows(), office::heldRows);
    }

    /**
     * Puts a message in the outbox. The future completes once it is on the disk.
     *
     * @param to a callsign, an address, a name that beacons have told of, or {@code all} for a bulletin
     * @param text up to 500 bytes in UTF-8
     */
    public CompletableFuture<TextMessage> send(String to, String text) {
        try {
            return office.send(to, text, null);
        } catch (BadInputException refusal) {
            return CompletableFuture.failedFuture(refusal);
        }
    }

    /** Returns the messages that have arrived, the oldest first. */
    public List<TextMessage> inbox() {
        return office.inbox();
    }

    /** Returns this station's own messages, the oldest first. */
    public List<TextMessage> outbox() {
        return office.outbox();
    }

    /**
     * Tells a listener, in an event of its own, of each message that is put in a box or changes there.
     *
     * @return what stops that
     */
    public Runnable watch(Consumer<TextMessage> listener) {
        return office.watch(listener);
    }

    /** Stops trying a message. A copy that has left this station may still arrive. */
    public CompletableFuture<Void> cancel(long id) {
        return office.cancel(List.of(id));
    }

    /** Deletes a message that is not waiting, from either box. */
    public CompletableFuture<Void> delete(long id) {
        return office.delete(List.of(id));
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public void close() {
        commands.close();
        office.close();
    }
}
