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
final class KeyNeighbor {
    /** A neighbour's claim, and the advertisement with that sequence number if the claim may be used. */
    record Offer(Claim claim, @Nullable Advert advert) {}

    private static final int MAX_UNPROVEN = 128;
    private static final int EAGER_TRIES = 8;

    private static final int INTRODUCTIONS = 6;

    /** A neighbour whose hello lists nobody may be unable to receive, and gets fewer tries. */
    private static final int INTRODUCTIONS_IF_ISOLATED = 2;

    final Link<?> link;
    final KeyAddress address;
    final int tag;
    final Timer silence;
    final Map<KeyAddress, Offer> offers = new LinkedHashMap<>();

    /** The neighbour's claims whose advertisements we have yet to get. */
    final Map<KeyAddress, Claim> unproven = new LinkedHashMap<>();

    /** Whether the neighbour hears us too. */
    boolean twoWay;

    /** Whether the same address has since been heard with another tag. The old entry is kept to recognise replays. */
    boolean superseded;

    /** How many packets we have sent to make the neighbour hear us, since it last did. */
    int introductions;

    int counter;
    long heardAt;
    Duration hold = Duration.ZERO;
    long expiresAt;

    /** The low halves of the tags that the neighbour's hello lists. */
    Set<Integer> heardTags = Set.of();

    long heardTagsGrewAt;

    /** The sum of the fingerprints of the neighbour's offers, as we hold them. */
    int digest;

    /** The digest in the neighbour's last packet. */
    int statedDigest;

    /** A request for the packets that were lost just before the neighbour's last one, if any were. */
    RoutingPacket.@Nullable RepeatRequest missed;

    private final Context context;
    private int disagreements;
    private int digestAtResync;
    private long resyncAt;

    KeyNeighbor(Link<?> link, KeyAddress address, int tag, Context context) {
        this.link = link;
        this.address = address;
        this.tag = tag;
        this.context = context;
        heardTagsGrewAt = context.nanoTime();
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
                && introductions < (heardTags.isEmpty() ? INTRODUCTIONS_IF_ISOLATED : INTRODUCTIONS);
    }

    boolean lists(KeyNeighbor other) {
        return heardTags.contains(other.tag & 0xffff);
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
        if (unproven.size() < MAX_UNPROVEN || unproven.containsKey(claim.address())) {
            unproven.put(claim.address(), claim);
        }
    }

    /** Returns whether our digest of the neighbour's claims, verified or not, matches the one that it sent. */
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
     * Returns whether to try now to resynchronise with the neighbour. Each try that changes nothing doubles the pause
     * before the next. A lasting mismatch, as when a table is full, is tried only seldom.
     */
    boolean shouldResync(Duration longestPause) {
        boolean settled = twoWay && agrees() && unproven.isEmpty();
        if (settled || digest != digestAtResync) {
            disagreements = 0;
            digestAtResync = digest;
        }
        if (settled || (link.isSlow && context.nanoTime() - resyncAt < pause(longestPause))) {
            return false;
        }
        resyncAt = context.nanoTime();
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
