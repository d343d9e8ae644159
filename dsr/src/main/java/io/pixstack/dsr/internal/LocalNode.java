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
        Tables<A> tables,
        Siblings<A> siblings,
        PacketFactory<A> packets,
        Output<A> output,
        Crowd<A> crowd,
        Delays delays,
        BackPressure backPressure) {

    public static <A extends Address> LocalNode<A> create(
            Context context, Carrier<A> carrier, CarrierCallbacks<A> callbacks, Options options) {
        Settings settings = new Settings(carrier, options);
        Drops drops = new Drops(context);
        HeaderFormat<A> format = new HeaderFormat<>(carrier.addressType(), carrier.alignment());
        DebugLog<A> log = new DebugLog<>(context, settings, carrier.home(), format);
        Siblings<A> siblings = new Siblings<>();
        PacketFactory<A> packets = new PacketFactory<>(context, carrier.home());
        Output<A> output = new Output<>(context, carrier, callbacks, settings, drops, log, format, siblings);
        return new LocalNode<>(
                context,
                carrier,
                callbacks,
                carrier.home(),
                settings,
                drops,
                log,
                format,
                new Tables<>(context, settings),
                siblings,
                packets,
                output,
                new Crowd<>(context, settings),
                new Delays(context, settings),
                new BackPressure(context));
    }

    public void close() {
        delays.close();
        siblings.clear();
        backPressure.release();
    }
}
