package io.pixstack.dsr.internal;

import io.pixstack.api.BackPressure;
import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.Options;
import io.pixstack.dsr.Carrier;
import io.pixstack.dsr.internal.wire.HeaderFormat;

/**
 * The services that routing and maintenance share on one interface.
 *
 * @param home this node's address
 */
public record LocalNode<A extends Address>(
        Context context,
        Carrier<A> carrier,
        CarrierCallbacks<A> callbacks,
        A home,
        Settings settings,
        Drops drops,
        DebugLog<A> log,
        HeaderFormat<A> format,
        NodeTables<A> tables,
        Siblings<A> siblings,
        PacketFactory<A> packets,
        DSROutput<A> output,
        HeardNeighbors<A> heardNeighbors,
        DelayedSends delays,
        BackPressure backPressure) {

    public static <A extends Address> LocalNode<A> create(
            Context context, Carrier<A> carrier, CarrierCallbacks<A> callbacks, Options options) {
        Settings settings = new Settings(carrier, options);
        Drops drops = new Drops(context);
        HeaderFormat<A> format = new HeaderFormat<>(carrier.addressType(), carrier.alignment());
        DebugLog<A> log = new DebugLog<>(context, settings, carrier.home(), format);
        Siblings<A> siblings = new Siblings<>();
        PacketFactory<A> packets = new PacketFactory<>(context, carrier.home());
        DSROutput<A> output = new DSROutput<>(context, carrier, callbacks, settings, drops, log, format, siblings);
        return new LocalNode<>(
                context,
                carrier,
                callbacks,
                carrier.home(),
                settings,
                drops,
                log,
                format,
                new NodeTables<>(context, settings),
                siblings,
                packets,
                output,
                new HeardNeighbors<>(context, settings),
                new DelayedSends(context, settings),
                new BackPressure(context));
    }

    public void close() {
        delays.close();
        siblings.clear();
        backPressure.release();
    }
}
