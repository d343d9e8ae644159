package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.Text;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.Claim;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** This node's own advertisement, and its sequence number, which only ever grows. */
final class OwnAdvert {
    private static final String STORED = "number";
    private static final int BLOCK = 1024;
    private static final int TOLERATED_SPEEDUP = 4;

    private final Core core;
    private final Context context;
    private final Timer timer;
    private Advert advert;
    private int number;
    private int reserved;
    private int nonce;
    private long renewedAt;
    private Duration period = Duration.ZERO;
    private boolean requested;

    /** Whether the first periodic renewal is still to come. Until then the network's size may be unknown. */
    private boolean beforeFirstRenewal = true;

    private long messageCounter;
    private int jumps;
    private @Nullable Duration givenLifetime;
    private boolean warnedOfLifetime;

    OwnAdvert(Core core) {
        this.core = core;
        this.context = core.context;
        timer = context.timer(this::renewIfDue);
        nonce = context.secureRandom().nextInt();
        // If the stored number is lost, a random start is unlikely to repeat one that other nodes still hold.
        number = (int)
                context.load(STORED).orElseGet(() -> context.secureRandom().nextInt(1 << 16));
        reserved = number;
        givenLifetime = core.options.find(KeynetProtocol.ROUTE_LIFETIME).orElse(null);
        advert = next();
        restartMessageCounter();
    }

    Advert advert() {
        return advert;
    }

    int nonce() {
        return nonce;
    }

    Claim claim() {
        return new Claim(core.identity.address, number, 0, Claim.LARGEST_MTU, false);
    }

    Duration expiresIn() {
        return Duration.ofSeconds(advert.lifetimeSeconds()).minusNanos(context.nanoTime() - renewedAt);
    }

    Duration lifetime() {
        return Duration.ofSeconds(advert.lifetimeSeconds());
    }

    void setLifetime(Duration lifetime) {
        givenLifetime = lifetime;
        warnedOfLifetime = false;
        renew();
    }

    /** Returns a number for a signed message, above all that this identity has used. */
    long nextMessageCounter() {
        return messageCounter++;
    }

    /** Renews the advertisement if a slower link has come up, since that needs a longer lifetime. */
    void linksChanged() {
        if (airtimeMillis() > advert.airtimeMillis()) {
            renew();
        }
    }

    /** Answers a request for a newer sequence number, by one step and not too often (RFC 8966, section 3.8.1.2). */
    void requested() {
        if (!requested) {
            requested = true;
            Duration gap = Durations.max(
                    Duration.ofMillis(200),
                    core.routes.intervals.flood(airtimeMillis()).multipliedBy(2));
            // The gap depends on airtimes that other nodes claim, so it must never delay the renewal that is due
            // anyway.
            timer.start(Durations.max(
                    Duration.ZERO, Durations.min(gap, period).minusNanos(context.nanoTime() - renewedAt)));
        }
    }

    /** Makes every signed message that was sent to this node so far invalid. */
    void changeNonce() {
        nonce = context.secureRandom().nextInt();
        requested();
    }

    /** Returns whether an advertisement with our key, if it is genuine, would keep ours from being accepted. */
    boolean isOvertakenBy(Advert echoed) {
        return echoed.number() - number > 0 || (echoed.number() == number && !echoed.equals(advert));
    }

    void jumpPast(Advert echoed) {
        if (++jumps == 4) {
            context.warn(
                    "another node seems to have this one's identity, {}; give each node a file of its own",
                    core.identity.address.toString());
        }
        number = echoed.number();
        renew();
        restartMessageCounter();
    }

    void close() {
        timer.cancel();
    }

    /** Puts off the first renewal if the network is large, and at random, since all nodes may have started together. */
    private void renewIfDue() {
        if (beforeFirstRenewal && !requested) {
            beforeFirstRenewal = false;
            Duration renewal = Durations.min(
                    core.routes.intervals.renewal(airtimeMillis()),
                    Duration.ofSeconds(advert.lifetimeSeconds() / Intervals.RENEWALS_IN_A_LIFETIME));
            if (renewal.compareTo(period.multipliedBy(2)) > 0) {
                Duration wait = Durations.upTo(renewal.minus(period), context.random());
                period = period.plus(wait);
                timer.start(wait);
                return;
            }
        }
        renew();
    }

    private void renew() {
        boolean urgent = requested;
        advert = next();
        core.routes.tell(core.identity.address, true, urgent);
    }

    private Advert next() {
        number++;
        // Reserve the next block one number early, because the store takes a moment to write.
        if (number - reserved >= 0) {
            reserved = number + BLOCK;
            context.store(STORED, Integer.toUnsignedLong(reserved));
        }
        requested = false;
        renewedAt = context.nanoTime();
        Duration renewal = renewal();
        period = renewal.minus(Durations.upTo(renewal.dividedBy(10), context.random()));
        timer.start(period);
        Duration longest = beforeFirstRenewal && givenLifetime == null && hasSlowLink()
                ? Durations.max(renewal, core.routes.intervals.renewalInACrowd(airtimeMillis()))
                : renewal;
        Advert unsigned = new Advert(
                core.identity.publicKey,
                number,
                (int) (givenLifetime != null ? givenLifetime : longest.multipliedBy(Intervals.RENEWALS_IN_A_LIFETIME))
                        .toSeconds(),
                airtimeMillis(),
                nonce);
        return unsigned.withSignature(core.identity.sign(Identity.Purpose.ADVERT, unsigned.signedPart()));
    }

    private Duration renewal() {
        Duration fitting = core.routes.intervals.renewal(airtimeMillis());
        if (givenLifetime == null) {
            return fitting;
        }
        Duration given = givenLifetime.dividedBy(Intervals.RENEWALS_IN_A_LIFETIME);
        if (hasSlowLink()
                && !warnedOfLifetime
                && given.multipliedBy(TOLERATED_SPEEDUP).compareTo(fitting) < 0) {
            warnedOfLifetime = true;
            context.warn(
                    "a route-lifetime of {} crowds a slow channel with renewals; raise it to {}, or leave it out",
                    Text.duration(givenLifetime),
                    Text.duration(Duration.ofMinutes(fitting.multipliedBy(Intervals.RENEWALS_IN_A_LIFETIME)
                            .toMinutes())));
        }
        return given;
    }

    private boolean hasSlowLink() {
        return core.links.all().stream().anyMatch(link -> link.isSlow);
    }

    private void restartMessageCounter() {
        messageCounter = (long) number << Integer.SIZE;
    }

    private int airtimeMillis() {
        return (int) Math.min(
                0xffff,
                core.links.all().stream()
                        .mapToLong(link -> link.packetTime.toMillis())
                        .max()
                        .orElse(0));
    }
}
