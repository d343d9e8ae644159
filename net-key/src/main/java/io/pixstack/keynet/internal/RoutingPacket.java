package io.pixstack.keynet.internal;

import io.pixstack.keynet.KeyAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A hello, and the updates and requests that ride on it. It goes to all neighbours on a link. */
public record RoutingPacket(Hello hello, List<Item> items) {
    /**
     * Says who is sending, and whom it hears.
     *
     * @param holdSeconds how long to keep the sender as a neighbour; 0 is a goodbye
     * @param digest the sum of the fingerprints of the routes that the sender has advertised
     * @param heard the low halves of its neighbours' tags
     */
    public record Hello(KeyAddress sender, int tag, int counter, int holdSeconds, int digest, List<Integer> heard) {
        /** Sent in place of a digest while the sender has more updates waiting. */
        public static final int MORE_TO_COME = 0;
    }

    /** One update, or one request. */
    public sealed interface Item {}

    /** A route or its retraction, with its advertisement if the neighbours may lack that. */
    public record Update(Claim claim, @Nullable Advert advert) implements Item {}

    /** An item for the one neighbour that has the tag {@link #to}. */
    public sealed interface Directed extends Item {
        int to();
    }

    /** Asks for all the neighbour's routes, without their advertisements. */
    public record SummaryRequest(int to) implements Directed {}

    /** Asks for one route, with its advertisement. */
    public record AdvertRequest(int to, KeyAddress origin) implements Directed {}

    /** Asks for a route with at least this number, from the origin if need be. */
    public record NumberRequest(int to, KeyAddress origin, int number, int hopLimit) implements Directed {}

    /** Asks again for the routes that were last sent in packets {@code first} to {@code last}. */
    public record RepeatRequest(int to, int first, int last) implements Directed {
        public boolean covers(int counter) {
            return ((counter - first) & 0xffff) <= ((last - first) & 0xffff);
        }
    }

    /** Returns an old advertisement to its origin, which must continue from a higher sequence number. */
    public record Echo(int to, Advert advert) implements Directed {}
}
