package io.pixstack.web;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.plugin.Provider;
import io.pixstack.node.observe.Dissector;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A running station at one moment, in values that any thread may use.
 *
 * @param life the same object until the station restarts
 * @param now its wall clock, in milliseconds since 1970
 * @param commands the names of the commands that its parts add to the console
 * @param frames those since the reading before
 */
record Reading(
        Object life,
        long now,
        List<Provider> providers,
        Set<String> commands,
        boolean sendsBeacons,
        List<Link> links,
        Map<String, TableCopy> tables,
        List<Drop> drops,
        List<Ping> pings,
        List<Frame> frames) {
    /** Returns what there is to see of a station that is off. */
    static Reading ofNothing(long now) {
        return new Reading(
                new Object(), now, List.of(), Set.of(), false, List.of(), Map.of(), List.of(), List.of(), List.of());
    }

    /** An interface. Its addresses are empty if it has none. */
    record Link(String name, String state, String address, String linkAddress, Optional<ChannelLoad> load) {}

    record Drop(String interfaceName, String reason, long count) {}

    record Ping(long id, String to, String state, List<String> lines) {}

    /**
     * A frame that has yet to be decoded.
     *
     * @param layers as {@link Dissector#layersOf} gives them
     * @param skipped how many were left out just before it
     */
    @SuppressWarnings("ArrayRecordComponent") // frames are never compared
    record Frame(
            long time, String interfaceName, String layers, int linkType, boolean sent, byte[] bytes, long skipped) {}
}
