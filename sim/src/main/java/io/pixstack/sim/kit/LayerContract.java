package io.pixstack.sim.kit;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import java.util.List;
import java.util.function.Consumer;

/**
 * The JUnit tests that every layer must pass. A layer's test inherits them:
 *
 * <pre>{@code
 * class MyLayerTest extends LayerContract {
 *     protected Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side) {
 *         return new MyLayer(context).over(below);
 *     }
 * }
 * }</pre>
 */
public abstract class LayerContract extends StackContract {
    protected LayerContract() {}

    /**
     * Makes the layer for one end of a wire. It is called many times.
     *
     * @param side 0 or 1, for a layer whose two ends must differ
     */
    protected abstract Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side);

    @Override
    protected final Consumer<Message> assemble(NetworkStack stack, int side, Consumer<Message> received) {
        Context context = stack.context().forInterface("wire");
        Protocol<NoAddress> wire = wire(context);
        Protocol<NoAddress> layer = create(context, wire, side);
        stack.addInterface("wire", null, List.of(wire, layer));
        layer.xOpenEnable(0, (from, message) -> received.accept(message));
        return layer.xOpen(Participants.NONE)::xPush;
    }
}
