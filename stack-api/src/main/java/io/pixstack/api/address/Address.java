package io.pixstack.api.address;

/** An immutable value that names a peer. Its {@code toString} is the form that people type. */
public interface Address {
    /** Returns whether it is well formed and can name one node: not a broadcast, multicast or unspecified address. */
    default boolean isUnicast() {
        return true;
    }
}
