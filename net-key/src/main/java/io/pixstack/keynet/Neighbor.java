package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.RoutingPacket;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Another node's end of one of our links, and the routes that it offers. */
final class Neighbor {
    /** What it claims, and the advertisement with that number, if the claim may be used. */
    record Offer(Claim claim, @Nullable Advert advert) {}

    private static final int MOST_UNPROVEN = 128;
    private static final int EAGER_TRIES = 8;

    private static final int INTRODUCTIONS = 6;

    /** One that lists nobody may be deaf. */
    private static final int INTRODUCTIONS_TO_A_LONER = 2;

    final Link<?> link;
    final KeyAddress address;
    final int tag;
    final Timer silence;
    final Map<KeyAddress, Offer> offers = new LinkedHashMap<>();

    /** Its claims whose advertisements we have yet to get. */
    final Map<KeyAddress, Claim> unproven = new LinkedHashMap<>();

    /** Whether it hears us too. */
    boolean twoWay;

    /** Whether its address has since been heard with another tag. It is kept to recognise replays. */
    boolean superseded;

    /** How many packets we have sent to make it hear us, since it last did. */
    int introductions;

    int counter;
    long heardAt;
    Duration hold = Duration.ZERO;
    long expiresAt;

    /** The low halves of its own neighbours' tags. */
    Set<Integer> list = Set.of();

    long listGrewAt;

    /** The sum of its offers' fingerprints. */
    int digest;

    /** The digest in its last packet. */
    int statedDigest;

    /** The packets that were lost just before its last one, if any. */
    RoutingPacket.@Nullable RepeatRequest missed;

    private final Context context;
    private int disagreements;
    private int digestWhenMended;
    private long mendedAt;

    Neighbor(Link<?> link, KeyAddress address, int tag, Context context) {
        this.link = link;
        this.address = address;
        this.tag = tag;
        this.context = context;
        listGrewAt = context.nanoTime();
        silence = context.timer(() -> link.neighborhood.silent(this));
    }

    void takeCounter(int next) {
        int first = (counter + 1) & 0xffff;
        missed = next == first ? null : new RoutingPacket.RepeatRequest(tag, first, (next - 1) & 0xffff);
        counter = next;
    }

    boolean awaitsIntroduction() {
        return link.isSlow
                && !twoWay
                && !superseded
                && introductions < (list.isEmpty() ? INTRODUCTIONS_TO_A_LONER : INTRODUCTIONS);
    }

    boolean lists(Neighbor other) {
        return list.contains(other.tag & 0xffff);
    }

    boolean lacks(Claim ours) {
        Offer theirs = offers.get(ours.address());
        return theirs == null || ours.number() - theirs.claim().number() > 0;
    }

    boolean offersAsGoodAs(Claim claim) {
        Offer theirs = offers.get(claim.address());
        return theirs != null
                && theirs.claim().number() - claim.number() >= 0
                && Claim.PREFERENCE.compare(theirs.claim(), claim) <= 0;
    }

    boolean hasMoreToTell() {
        return statedDigest == RoutingPacket.Hello.MORE_TO_COME && !superseded;
    }

    void awaitProof(Claim claim) {
        if (unproven.size() < MOST_UNPROVEN || unproven.containsKey(claim.address())) {
            unproven.put(claim.address(), claim);
        }
    }

    /** Returns whether we have heard all of its claims, proven or not. */
    boolean agrees() {
        int sum = digest;
        for (Claim claim : unproven.values()) {
            Offer replaced = offers.get(claim.address());
            sum += claim.fingerprint()
                    - (replaced == null ? 0 : replaced.claim().fingerprint());
        }
        return sum == statedDigest;
    }

    /**
     * Returns whether to try to mend a disagreement now. Each try that changes nothing doubles the pause before the
     * next, and a disagreement that lasts, as when a table is full, is tried seldom.
     */
    boolean shouldMend(Duration longestPause) {
        boolean settled = twoWay && agrees() && unproven.isEmpty();
        if (settled || digest != digestWhenMended) {
            disagreements = 0;
            digestWhenMended = digest;
        }
        if (settled || (link.isSlow && context.nanoTime() - mendedAt < pause(longestPause))) {
            return false;
        }
        mendedAt = context.nanoTime();
        int earlier = disagreements++;
        return earlier <= EAGER_TRIES || earlier % (2 * EAGER_TRIES) == 0;
    }

    private long pause(Duration longest) {
        return disagreements == 0
                ? Long.MIN_VALUE
                : Durations.min(
                                longest,
                                link.contention.window().multipliedBy(1L << Math.min(EAGER_TRIES, disagreements - 1)))
                        .toNanos();
    }
}
