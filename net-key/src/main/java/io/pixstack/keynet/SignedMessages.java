package io.pixstack.keynet;

import io.pixstack.api.Message;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.ReplayWindow;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.DataFormat;
import java.time.Duration;

/**
 * Messages that are signed and sent in clear. The signature covers the nonce in the receiver's advertisement, which
 * changes at a restart. A recording is therefore useless even when the receiver has forgotten the counters that it has
 * seen.
 */
final class SignedMessages {
    private final Core core;
    private final RateLimit checks;

    SignedMessages(Core core) {
        this.core = core;
        checks = new RateLimit(core.context, Duration.ofMillis(4), 500);
    }

    void send(Destination to, Message message) {
        message.push(Long.BYTES).setLong(0, core.own.nextMessageCounter());
        message.append(core.identity.sign(
                Identity.Purpose.MESSAGE,
                signedPart(core.identity.address, to.address, to.newest.nonce(), message.toBytes())));
        core.forwarder.originate(DataFormat.SIGNED, to.address, message);
    }

    void receive(Destination from, Message message) {
        long counter = message.getLong(0);
        int length = message.length() - Advert.SIGNATURE_LENGTH;
        ReplayWindow window = from.window == null ? new ReplayWindow(counter) : from.window;
        if (!window.isNew(counter)) {
            core.drops.drop(Fault.REPLAY, message);
        } else if (!checks.tryAcquire()) {
            core.drops.drop(Fault.RATE_LIMIT, message);
        } else if (!Identity.verify(
                from.newest.key(),
                Identity.Purpose.MESSAGE,
                signedPart(from.address, core.identity.address, core.own.nonce(), message.getBytes(0, length)),
                message.getBytes(length, Advert.SIGNATURE_LENGTH))) {
            core.drops.drop(Fault.BAD_SIGNATURE, message);
        } else {
            window.record(counter);
            from.window = window;
            core.delivery.receive(
                    from.address, Protection.SIGNED, message.truncate(length).pop(Long.BYTES));
        }
    }

    private static byte[] signedPart(KeyAddress source, KeyAddress destination, int nonce, byte[] body) {
        return Message.allocate(Integer.BYTES)
                .setInt(0, nonce)
                .append(source.toBytes())
                .append(destination.toBytes())
                .append(body)
                .toBytes();
    }
}
