package io.pixstack.filters;

import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.DropReason;
import io.pixstack.api.Filter;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.Secret;
import io.pixstack.api.plugin.Table;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Keeps strangers off a link: {@code new AuthFilter(context, link, options).over(link)}. Each frame gets a trailer with
 * its sender, a counter and an HMAC under a shared key. It hides nothing.
 *
 * <p>A station identifies itself by a random number, new at each start, which also serves as a challenge. A peer's
 * frames are accepted once it has sent a greeting that lists our number, which no recording from before our start can
 * do.
 */
public final class AuthFilter implements Filter {

    public static final Option<Secret> KEY =
            Option.optional("key", Secret.INLINE, "The shared key. Give this or key-file.");
    public static final Option<Secret> KEY_FILE =
            Option.optional("key-file", Secret.FROM_FILE, "A file that holds the key.");
    public static final Option<Secret> OTHER_KEY_FILE = Option.optional(
            "other-key-file",
            Secret.FROM_FILE,
            "A file with a second key that is accepted too, while keys are being changed.");
    public static final Table PEERS =
            new Table("auth", "The stations that have shown that they have the key", "sender", "frames", "last-heard");

    private static final int ARP_AX25 = 3;

    private final Optional<Integer> meshFrameMtu;
    private final AuthTrailer trailer;
    private final AuthPeers senders;
    private final AuthGreeter greeter;
    private final DropReason badAuthentication;
    private final DropReason replay;
    private final DropReason unproven;

    /**
     * Makes the filter, for use over {@code below} alone.
     *
     * @throws BadInputException unless exactly one of {@link #KEY} and {@link #KEY_FILE} is given
     */
    public AuthFilter(Context context, Protocol<?> below, Options options) {
        Context layer = context.forLayer("auth");
        if (options.has(KEY) == options.has(KEY_FILE)) {
            throw options.error(KEY, "auth needs either 'key' or 'key-file'");
        }
        boolean aboveAX25 = below.xControl(Controls.ARP_HARDWARE_TYPE).equals(Optional.of(ARP_AX25));
        boolean aboveRelays = LinkTiming.of(below).hops() > 1;
        meshFrameMtu = aboveAX25 && aboveRelays ? below.xControl(Controls.FRAME_MTU) : Optional.empty();
        if (aboveAX25 || aboveRelays) {
            layer.warn(
                    "auth is above ax25 or DSR, which strangers can still use and mislead; layers are listed bottom first, so put auth before ax25");
        }
        senders = new AuthPeers(layer);
        trailer = new AuthTrailer(
                below,
                Stream.of(KEY, KEY_FILE, OTHER_KEY_FILE)
                        .flatMap(option -> options.find(option).stream())
                        .toList(),
                senders);

        greeter = new AuthGreeter(layer, below, trailer, senders, this::up);
        badAuthentication = layer.dropReason("bad-authentication");
        replay = layer.dropReason("replay");
        unproven = layer.dropReason("unproven");
    }

    @Override
    public int overhead() {
        return AuthTrailer.LENGTH;
    }

    @Override
    public void down(Participants<?> ends, Message message, Consumer<Message> next) {
        next.accept(trailer.add(ends, message.finishChecksum(), senders.nextStamp(), false));
    }

    @Override
    public void down(Message message, Consumer<Message> next) {
        down(Participants.NONE, message, next);
    }

    @Override
    public void up(Participants<?> ends, Message message, Consumer<Message> next) {
        if (!trailer.isAuthentic(ends, message)) {
            if (trailer.namesAddressee()) {
                // The frame may be addressed to the number that we had before a restart, so announce the new one.
                greeter.announce();
            }
            badAuthentication.drop(message);
            return;
        }
        AuthPeers.Stamp stamp = AuthTrailer.stamp(message);
        boolean greeting = AuthTrailer.isGreeting(message);
        AuthTrailer.remove(message);
        AuthPeers.Verdict verdict = senders.check(stamp);
        if (verdict == AuthPeers.Verdict.REPLAY) {
            replay.drop(message);
            return;
        }
        if (greeting) {
            greeter.receive(stamp, verdict, message);
        }
        if (trailer.namesAddressee() && senders.isProven(stamp.sender())) {
            senders.heardAt(ends.remote(), stamp.sender());
        }
        if (!greeting && verdict == AuthPeers.Verdict.FRESH) {
            next.accept(message);
        } else if (!greeting) {
            greeter.challenge(stamp.sender());
            unproven.drop(message);
        }
    }

    @Override
    public void up(Message message, Consumer<Message> next) {
        up(Participants.NONE, message, next);
    }

    @Override
    public void addControls(ControlTable controls) {
        controls.answer(PEERS.rows(), senders::rows);
        greeter.addControls(controls);
        // A mesh cannot cut a signed packet into pieces that a released station could check, so IP must cut it first.
        meshFrameMtu.ifPresent(mtu -> controls.answer(Controls.MTU, () -> mtu - overhead()));
    }

    @Override
    public void close() {
        greeter.close();
    }
}
