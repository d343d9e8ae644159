package io.pixstack.dsr.internal;

import io.pixstack.api.Context;
import io.pixstack.api.util.RecentMap;
import io.pixstack.dsr.DSROptions;
import java.time.Duration;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The neighbours that this node has lately heard, which may all want to relay or answer the same request as it does. */
public final class Crowd<A> {
    private static final int CAPACITY = 256;

    /** The jitter alone keeps so many apart. */
    private static final int FEW = 3;

    /** Fewer spokes cost a hub little, and one of them may be the way to a station that has yet to speak. */
    private static final int MANY_SPOKES = 6;

    private final Context context;
    private final Settings settings;

    /** The longest silent first. */
    private final Map<A, Long> heardAt = new RecentMap<>(() -> CAPACITY);

    /** Whether others too relayed the last request from each neighbour. A hub has many neighbours and no such rivals. */
    private final Map<A, Boolean> rivalled = new RecentMap<>(() -> CAPACITY);

    private final Set<A> otherSpokes = new HashSet<>();
    private boolean lastRivalled;
    private @Nullable A firstHeard;
    private boolean heardSeveral;

    Crowd(Context context, Settings settings) {
        this.context = context;
        this.settings = settings;
    }

    /** Returns whether only one neighbour has ever been heard, and that one hears many. */
    public boolean isSpokeOfAHub() {
        return !heardSeveral && otherSpokes.size() == MANY_SPOKES;
    }

    /** Learns that a neighbour has relayed what it heard from another node. */
    public void heardThrough(A node) {
        if (!heardSeveral && otherSpokes.size() < MANY_SPOKES) {
            otherSpokes.add(node);
        }
    }

    public void heard(A neighbor) {
        firstHeard = firstHeard == null ? neighbor : firstHeard;
        heardSeveral = heardSeveral || !neighbor.equals(firstHeard);
        heardAt.put(neighbor, context.nanoTime());
    }

    public void setRivalled(A sender, boolean byOthers) {
        rivalled.put(sender, byOthers);
        lastRivalled = byOthers;
    }

    public boolean includes(A neighbor) {
        forgetSilent();
        return heardAt.containsKey(neighbor);
    }

    public int size() {
        forgetSilent();
        return heardAt.size();
    }

    private void forgetSilent() {
        long oldest = context.nanoTime() - settings.cacheLifetime().toNanos() / 4;
        for (Iterator<Long> times = heardAt.values().iterator(); times.hasNext() && times.next() - oldest < 0; ) {
            times.remove();
        }
    }

    /**
     * Returns how much longer than {@code broadcast-jitter} to spread what follows a neighbour's request, so that the first
     * few to send are heard before the rest do.
     */
    public Duration extraJitter(A sender) {
        return settings.isGiven(DSROptions.BROADCAST_JITTER)
                        || !rivalled.getOrDefault(sender, lastRivalled)
                        || !isDense()
                ? Duration.ZERO
                : spread().minus(settings.get(DSROptions.BROADCAST_JITTER));
    }

    /** Returns whether there are too many for all to send within the usual jitter. */
    public boolean isDense() {
        return spread().compareTo(settings.get(DSROptions.BROADCAST_JITTER)) > 0;
    }

    /** Each needs twice its time on the air, since the waits are random and some cannot hear each other. */
    private Duration spread() {
        return settings.smallHopTime().multipliedBy(2L * (size() - FEW));
    }
}
