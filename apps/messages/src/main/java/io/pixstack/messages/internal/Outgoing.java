package io.pixstack.messages.internal;

import io.pixstack.api.util.Text;
import io.pixstack.messages.TextMessage.State;
import io.pixstack.messages.internal.store.Fields;
import io.pixstack.messages.internal.wire.Letter;
import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Party;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A message in the outbox. Its times, but for {@code time}, are running times. */
final class Outgoing {
    final long id;
    final MessageId wireId;
    final Instant time;
    final Party from;
    final String text;
    final Duration queued;
    final Duration expires;

    /** Whether it was read from the disk. */
    final boolean resumed;

    /** The node's name by which it was addressed. */
    final @Nullable String name;

    Party to;
    State state = State.WAITING;
    String detail = "";

    Outgoing(long id, MessageId wireId, Parts parts, Addressee addressee, String text, Duration lifetime) {
        this.id = id;
        this.wireId = wireId;
        this.text = text;
        time = parts.timeOfDay();
        from = parts.links().self();
        to = addressee.party();
        name = addressee.name();
        queued = parts.journal().runningTime();
        expires = queued.plus(lifetime);
        resumed = false;
    }

    Outgoing(long id, Fields fields) {
        this.id = id;
        wireId = MessageId.parse(fields.text("message"));
        time = Instant.parse(fields.text("time"));
        from = fields.party("from");
        to = fields.party("to");
        name = fields.find("name").orElse(null);
        text = fields.text("text");
        queued = fields.time("queued");
        expires = fields.time("expires");
        state = State.valueOf(fields.text("state").toUpperCase(Locale.ROOT));
        detail = fields.text("detail");
        resumed = true;
        // A record that would make no packet is damaged.
        var unused = letter(wireId.number(), Duration.ZERO);
    }

    String key() {
        return "outbox/" + id;
    }

    boolean isBulletin() {
        return to.isNobody();
    }

    Letter letter(int floor, Duration lifetime) {
        return new Letter(wireId, floor, lifetime, resumed, text);
    }

    Fields fields(State newState, String newDetail) {
        return new Fields()
                .put("message", wireId)
                .put("time", time)
                .putParty("from", from)
                .putParty("to", to)
                .put("name", name)
                .putTime("queued", queued)
                .putTime("expires", expires)
                .put("state", Text.word(newState))
                .put("detail", newDetail)
                .put("text", text);
    }
}
