package io.pixstack.api;

/** Follows one packet, and every copy and fragment of it, through a network. */
public interface Trace {
    /** Says that a copy of the packet was dropped, for a reason such as {@code dsr.no-route}. */
    void dropped(String reason);
}
