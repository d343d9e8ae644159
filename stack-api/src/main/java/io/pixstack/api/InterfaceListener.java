package io.pixstack.api;

/** Follows a stack's interfaces. */
public interface InterfaceListener {
    /** Learns of a new interface, before it first comes up. It may refuse the interface by throwing. */
    default void added(StackInterface added) {}

    default void up(StackInterface changed) {}

    /** Learns that the operator is taking an interface down. It still works, so this is the time to say goodbye. */
    default void goingDown(StackInterface changed) {}

    default void down(StackInterface changed) {}

    /** Learns that an interface's address is about to change, come or go. The old one still works. */
    default void addressChanging(StackInterface changed) {}

    /** Learns that an interface has its new address, or none. It may refuse by throwing, and then hears of the old one again. */
    default void addressChanged(StackInterface changed) {}

    /** Learns that an interface is gone, just before its layers are closed. */
    default void removed(StackInterface removed) {}
}
