package io.pixstack.dsr.internal.cache;

import org.jspecify.annotations.Nullable;

/** Finds a {@link Vertex} by its address. The table uses open addressing, which saves a memory access for each lookup. */
final class VertexIndex<A> {
    private @Nullable Vertex<A>[] slots = newSlots(16);
    private int size;

    @Nullable
    Vertex<A> find(A address, int hash) {
        for (int slot = firstSlot(hash); ; slot = nextSlot(slot)) {
            Vertex<A> vertex = slots[slot];
            if (vertex == null || (vertex.hash == hash && vertex.address.equals(address))) {
                return vertex;
            }
        }
    }

    /** Adds a vertex whose address is not yet here. */
    void add(Vertex<A> vertex) {
        if (++size > slots.length / 2) {
            @Nullable Vertex<A>[] old = slots;
            slots = newSlots(2 * old.length);
            for (Vertex<A> each : old) {
                if (each != null) {
                    place(each);
                }
            }
        }
        place(vertex);
    }

    private void place(Vertex<A> vertex) {
        int slot = firstSlot(vertex.hash);
        while (slots[slot] != null) {
            slot = nextSlot(slot);
        }
        slots[slot] = vertex;
    }

    private int firstSlot(int hash) {
        return (hash * 0x9e3779b1) >>> Integer.numberOfLeadingZeros(slots.length - 1);
    }

    private int nextSlot(int slot) {
        return (slot + 1) & (slots.length - 1);
    }

    @SuppressWarnings("unchecked") // the array never leaves this class
    private static <A> @Nullable Vertex<A>[] newSlots(int length) {
        return (Vertex<A>[]) new Vertex<?>[length];
    }
}
