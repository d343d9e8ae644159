package io.pixstack.linkstate;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Timer;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSABody;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import io.pixstack.linkstate.internal.LSAText;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps this router's own LSAs accurate, refreshed, and newer than any other copy (sections 12.4 and 13.4). */
final class LSAOrigination {
    private static final long MIN_INTERVAL = 5 * Database.SECOND;

    /**
     * After a restart, neighbours send back one or two newer router-LSAs of ours. This many in quick succession mean
     * that another router has our id.
     */
    private static final int DUPLICATE_ID_THRESHOLD = 5;

    private static final long DUPLICATE_ID_INTERVAL = 60 * Database.SECOND;

    private final Area area;
    private final Map<LSAKey, LSABody> wanted = new HashMap<>();
    private final Set<LSAKey> networks = new LinkedHashSet<>();

    /** The LSAs that may be out of date, and whether each needs a new instance even if its contents are the same. */
    private final Map<LSAKey, Boolean> toReview = new LinkedHashMap<>();

    private final Map<LSAKey, Long> lastMade = new HashMap<>();
    private final Timer soon;
    private final Timer later;
    private boolean linksChanged;
    private int overtakings;
    private long overtakenAt;

    LSAOrigination(Area area) {
        this.area = area;
        soon = area.context.timer(this::review);
        later = area.context.timer(this::review);
    }

    void linksChanged() {
        linksChanged = true;
        reviewSoon();
    }

    /** Sets the contents of one of our LSAs. A null body withdraws it. */
    void want(LSAKey key, @Nullable LSABody body) {
        if (!Objects.equals(body, body == null ? wanted.remove(key) : wanted.put(key, body))) {
            toReview.putIfAbsent(key, false);
            reviewSoon();
        }
    }

    void renew(LSAKey key) {
        toReview.put(key, true);
        reviewSoon();
    }

    void renewAll() {
        wanted.keySet().forEach(this::renew);
    }

    /** Called when a neighbour had a newer instance of one of our LSAs, as after a restart. */
    void overtaken(LSAKey key) {
        renew(key);
        if (key.type() == LSAKey.ROUTER) {
            long now = area.context.nanoTime();
            overtakings = now - overtakenAt < DUPLICATE_ID_INTERVAL ? overtakings + 1 : 1;
            overtakenAt = now;
            if (overtakings == DUPLICATE_ID_THRESHOLD) {
                area.context.warn(
                        "another router in the area also has this one's router id, {}; give one of them another 'router-id'",
                        LSAText.dotted(area.routerId));
            }
        }
    }

    /**
     * Returns whether a flushed LSA must stay in the database. Its replacement must continue its sequence numbers,
     * which neighbours may still hold.
     */
    boolean needsNumberOf(LSAKey key) {
        Database.Entry entry = area.database.get(key);
        return wanted.containsKey(key) && entry != null && entry.lsa.header().sequence() != LSAHeader.LAST_SEQUENCE;
    }

    void removed(LSAKey key) {
        if (wanted.containsKey(key)) {
            renew(key);
        }
    }

    void close() {
        soon.cancel();
        later.cancel();
    }

    /** The review is a separate event, so that changes that come together make one LSA. */
    private void reviewSoon() {
        if (!soon.isRunning()) {
            soon.start(Duration.ZERO);
        }
    }

    private void review() {
        if (linksChanged) {
            linksChanged = false;
            describeLinks();
        }
        soon.cancel();
        long now = area.context.nanoTime();
        lastMade.values().removeIf(time -> now - time >= MIN_INTERVAL);
        long wait = Long.MAX_VALUE;
        for (LSAKey key : List.copyOf(toReview.keySet())) {
            Long made = lastMade.get(key);
            if (made != null) {
                wait = Math.min(wait, made + MIN_INTERVAL - now);
            } else {
                update(key, requireNonNull(toReview.remove(key)), now);
            }
        }
        if (wait != Long.MAX_VALUE) {
            later.start(Duration.ofNanos(wait));
        }
    }

    private void describeLinks() {
        want(new LSAKey(LSAKey.ROUTER, area.routerId, area.routerId), OwnLinks.ofRouter(area));
        Map<LSAKey, LSABody> designated = new LinkedHashMap<>();
        for (OSPFInterface link : area.interfaces) {
            OwnLinks.ofNetwork(link)
                    .ifPresent(body -> designated.put(new LSAKey(LSAKey.NETWORK, link.address, area.routerId), body));
        }
        networks.addAll(designated.keySet());
        networks.forEach(key -> want(key, designated.get(key)));
        networks.retainAll(designated.keySet());
    }

    private void update(LSAKey key, boolean evenIfSame, long now) {
        LSABody body = wanted.get(key);
        Database.Entry old = area.database.get(key);
        // Past the last number an LSA must leave every database before it starts again (section 12.1.6).
        if (body == null || (old != null && old.lsa.header().sequence() == LSAHeader.LAST_SEQUENCE)) {
            if (old != null && !old.lsa.isFlushed()) {
                area.flooding.flush(old);
                lastMade.put(key, now);
            }
            return;
        }
        LSA lsa = LSA.of(
                key, old == null ? LSAHeader.FIRST_SEQUENCE : old.lsa.header().sequence() + 1, body);
        if (old == null || evenIfSame || !old.lsa.saysTheSameAs(lsa)) {
            area.flooding.originate(lsa);
            lastMade.put(key, now);
        }
    }
}
