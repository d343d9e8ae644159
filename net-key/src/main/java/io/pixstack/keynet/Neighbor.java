package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.Claim;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Another node's end of one of our links, and the routes that it offers. */
final class Neighbor {
    /** What it claims, and the advertisement with that number, if we have it. */
    record Offer(Claim claim, @Nullable Advert advert) {}

    final Link<?> link;
    final KeyAddress address;
    final int tag;
    final Timer silence;
    final Map<KeyAddress, Offer> offers = new LinkedHashMap<>();

    /** Whether it hears us too. */
    boolean twoWay;

    /** Whether its address has since been heard with another tag. It is kept to recognise replays. */
    boolean superseded;

    int counter;
    long expiresAt;

    /** The sum of its offers' fingerprints, which equals the digest in its packets unless we have missed one. */
    int digest;

    private int disagreements;
    private int digestWhenMended;

    Neighbor(Link<?> link, KeyAddress address, int tag, Context context) {
        this.link = link;
        this.address = address;
        this.tag = tag;
        silence = context.timer(() -> link.neighborhood.lose(this));
    }

    boolean lacks(Claim ours) {
        Offer theirs = offers.get(ours.address());
        return theirs == null || ours.number() - theirs.claim().number() > 0;
    }

    /** Returns whether to try to mend a disagreement now. One that lasts, as when a table is full, is tried seldom. */
    boolean shouldMend(boolean agrees) {
        disagreements = agrees || digest != digestWhenMended ? 0 : disagreements + 1;
        digestWhenMended = digest;
        return !agrees && (disagreements <= 8 || disagreements % 16 == 0);
    }
}
