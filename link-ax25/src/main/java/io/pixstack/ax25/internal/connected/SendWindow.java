package io.pixstack.ax25.internal.connected;

import io.pixstack.ax25.internal.connected.SendQueue.Piece;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A link's I frames from V(A) to V(S), and which of them are to be sent again (sections 6.4.6 to 6.4.8). */
final class SendWindow {
    /** One I frame. */
    static final class Entry {
        final long number;
        final Piece piece;

        /** V(R) when it was first sent. A peer that acknowledges the frame has seen at least that. */
        final long acknowledges;

        /** Its latest transmission, or null while it is to be sent. */
        @Nullable
        Transmission sent;

        int transmissions;

        /** How often it has been reported missing while it was the oldest. */
        int rejections;

        Entry(long number, Piece piece, long acknowledges) {
            this.number = number;
            this.piece = piece;
            this.acknowledges = acknowledges;
        }
    }

    private final int modulus;
    private final List<Entry> entries = new ArrayList<>();

    /** V(A), without the modulus. */
    private long acknowledged;

    SendWindow(int modulus) {
        this.modulus = modulus;
    }

    int size() {
        return entries.size();
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    boolean hasHadAcknowledgement() {
        return acknowledged > 0;
    }

    int bytes() {
        return entries.stream().mapToInt(entry -> entry.piece.bytes()).sum();
    }

    List<Piece> pieces() {
        return entries.stream().map(entry -> entry.piece).toList();
    }

    int bytesToRepeat() {
        return entries.stream()
                .mapToInt(entry -> entry.sent == null ? entry.piece.data().length() : 0)
                .sum();
    }

    /** Returns whether any frame has been sent, and is not known to be lost. */
    boolean hasInFlight() {
        return entries.stream().anyMatch(entry -> entry.sent != null);
    }

    Entry add(Piece piece, long acknowledges) {
        Entry entry = new Entry(acknowledged + entries.size(), piece, acknowledges);
        entries.add(entry);
        return entry;
    }

    /** Returns the first frame that is to be sent, or null. */
    @Nullable
    Entry firstUnsent() {
        return entries.stream().filter(entry -> entry.sent == null).findFirst().orElse(null);
    }

    /** Returns whether V(A) <= N(R) <= V(S). */
    boolean isValid(int nr) {
        return indexOf(nr) <= entries.size();
    }

    /** Removes and returns the frames that a valid N(R) acknowledges. */
    List<Entry> acknowledge(int nr) {
        List<Entry> done = entries.subList(0, indexOf(nr));
        List<Entry> removed = List.copyOf(done);
        done.clear();
        acknowledged += removed.size();
        return removed;
    }

    /** Marks a frame as lost, unless its latest copy cannot have reached the peer yet. */
    void reject(int ns, LinkPath path) {
        if (indexOf(ns) < entries.size()) {
            reject(entries.get(indexOf(ns)), path);
        }
    }

    /**
     * Marks as lost every frame that should have reached the peer.
     *
     * @param goBack whether the peer discards what follows a gap, so that later frames are lost with the first
     */
    void rejectAll(LinkPath path, boolean goBack) {
        entries.forEach(entry -> reject(entry, path));
        if (goBack && !entries.isEmpty() && entries.get(0).sent == null) {
            rewind();
        }
    }

    /** Returns how often the oldest frame has been reported missing. */
    int rejections() {
        return entries.isEmpty() ? 0 : entries.get(0).rejections;
    }

    /** Learns that the peer is busy, which explains what it has missed. */
    void excuse() {
        entries.forEach(entry -> entry.rejections = 0);
    }

    void rewind() {
        entries.forEach(entry -> entry.sent = null);
    }

    private void reject(Entry entry, LinkPath path) {
        if (entry.sent != null && path.mayHaveArrived(entry.sent.stamp())) {
            entry.sent = null;
            entry.rejections += entry.number == acknowledged ? 1 : 0;
        }
    }

    private int indexOf(int number) {
        return Math.floorMod(number - acknowledged, modulus);
    }
}
