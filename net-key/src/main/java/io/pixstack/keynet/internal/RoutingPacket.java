package io.pixstack.keynet.internal;

import io.pixstack.keynet.KeyAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A hello, and the news and requests that ride on it. It goes to all neighbours on a link. */
public record RoutingPacket(Hello hello, List<Item> items) {
    /**
     * Says who is sending, and whom it hears.
     *
     * @param holdSeconds how long to believe in the sender; 0 is a goodbye
     * @param digest the sum of the fingerprints of all that the sender reaches
     * @param heard the low halves of its neighbours' tags
     */
    public record Hello(KeyAddress sender, int tag, int counter, int holdSeconds, int digest, List<Integer> heard) {
        /** In place of a digest while the sender has more to tell. */
        public static final int MORE_TO_COME = 0;
    }

    /** One piece of news, or one request. */
    public sealed interface Item {}

    /** A route or its retraction, with its advertisement if the neighbours may lack that. */
    public record Update(Claim claim, @Nullable Advert advert) implements Item {}

    /** An item for the one neighbour that has the tag {@link #to}. */
    public sealed interface Directed extends Item {
        int to();
    }

    /** Asks for all its routes, without their advertisements. */
    public record SummaryRequest(int to) implements Directed {}

    /** Asks for one route, with its advertisement. */
    public record AdvertRequest(int to, KeyAddress origin) implements Directed {}

    /** Asks for a route with at least this number, from the origin if need be. */
    public record NumberRequest(int to, KeyAddress origin, int number, int hopLimit) implements Directed {}

    /** Asks again for the routes that were last told in the packets with these counters, and those between. */
    public record RepeatRequest(int to, int first, int last) implements Directed {
        public boolean covers(int counter) {
            return ((counter - first) & 0xffff) <= ((last - first) & 0xffff);
        }
    }

    /** Shows an origin the advertisement that its own must get past. */
    public record Echo(int to, Advert advert) implements Directed {}
}
