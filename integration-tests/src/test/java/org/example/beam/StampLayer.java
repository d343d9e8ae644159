package org.example.beam;

import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Protocol;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import java.util.function.Consumer;

/** A filter with a header. */
public final class StampLayer extends AbstractProvider implements LayerProvider {
    public StampLayer() {
        super("stamp", "Numbers each frame.");
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new Filter() {
            private int count;

            @Override
            public int overhead() {
                return 2;
            }

            @Override
            public void down(Message message, Consumer<Message> next) {
                next.accept(message.push(2).setU16(0, ++count));
            }

            @Override
            public void up(Message message, Consumer<Message> next) {
                next.accept(message.pop(2));
            }
        }.over(setup.below());
    }
}
