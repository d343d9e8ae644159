package io.pixstack.api;

/** A part of a stack that answers controls and must be closed: a protocol, a session, a device or a routing daemon. */
public interface Component extends Controllable, AutoCloseable {
    /** Stops this component and its timers. It does not close the layers below; their stack does. */
    @Override
    void close();
}
