package io.pixstack.api.plugin;

import io.pixstack.api.Context;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import org.jspecify.annotations.Nullable;

/** What a {@link LayerProvider} is given: the layer's context and options, and the layer below. */
public final class LayerSetup {
    private final Context context;
    private final Options options;
    private final @Nullable Protocol<?> below;
    private final String belowName;

    /** Describes the bottom layer of an interface. */
    public LayerSetup(Context context, Options options) {
        this.context = context;
        this.options = options;
        this.below = null;
        this.belowName = "";
    }

    /** Describes a layer on top of {@code below}, which node files call {@code belowName}. */
    public LayerSetup(Context context, Options options, Protocol<?> below, String belowName) {
        this.context = context;
        this.options = options;
        this.below = below;
        this.belowName = belowName;
    }

    /** Returns the context, already scoped to the interface and the layer. */
    public Context context() {
        return context;
    }

    public Options options() {
        return options;
    }

    /** Refuses the file unless this is the bottom layer. A layer that opens a device calls it first. */
    public void requireBottom() {
        if (below != null) {
            throw new BadInputException(name() + " cannot sit on " + belowName
                    + ", because it opens a device; layers are listed bottom first, so put it first");
        }
    }

    /** Returns the layer below, of whatever kind, or refuses the file if there is none. */
    public Protocol<?> below() {
        if (below == null) {
            throw nothingBelow("a layer that opens a device");
        }
        return below;
    }

    /**
     * Returns the layer below, or refuses the file unless it has addresses of this type.
     *
     * @param example the names of layers that would do, for the message
     */
    public <A extends Address> Protocol<A> below(AddressType<A> type, String example) {
        if (below == null) {
            throw nothingBelow(example);
        }
        return type.narrow(below)
                .orElseThrow(() -> new BadInputException(name() + " cannot sit on " + belowName + ", because it needs "
                        + type + "; put it on " + example));
    }

    private BadInputException nothingBelow(String example) {
        return new BadInputException(name() + " cannot be the bottom layer; layers are listed bottom first, so put "
                + example + " before it");
    }

    private String name() {
        return context.scope().layer();
    }
}
