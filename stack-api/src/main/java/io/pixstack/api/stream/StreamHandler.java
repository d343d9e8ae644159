package io.pixstack.api.stream;

/**
 * Learns what happens to a {@link ByteStream}. It is never called from inside one of the stream's methods, so it may call
 * any of them. Unless this end resets the stream, the last call is one {@link #closed} or one {@link #failed}.
 */
public interface StreamHandler {
    /** The connection is made. On a stream that was accepted, this is the first call. */
    default void opened(ByteStream stream) {}

    /** More bytes have arrived, or the end of them. It is not called again for bytes that are left unread. */
    void readable(ByteStream stream);

    /** There is room again, after a write that left some bytes. */
    default void writable(ByteStream stream) {}

    /** The peer has acknowledged all that was written, and the end of it. This comes once, before {@link #closed}. */
    default void delivered(ByteStream stream) {}

    /**
     * Both directions have ended cleanly: the peer has acknowledged all that was written, and this end has read to the
     * {@link ByteStream#END} or has been closed.
     */
    default void closed(ByteStream stream) {}

    /** The stream could not be opened, or has broken. Some of what was written may not have arrived. */
    void failed(ByteStream stream, StreamException failure);
}
