package io.pixstack.api.stream;

import io.pixstack.api.address.Address;

/** An endpoint that accepts connections. */
public interface StreamListener extends AutoCloseable {
    /** Returns the endpoint, with the port that was chosen if any would do. */
    Address local();

    /** Refuses further connections. Those that were accepted go on. */
    @Override
    void close();
}
