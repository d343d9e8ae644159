package org.example.slip;

import io.pixstack.api.Protocol;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import java.util.List;

/** Lets node files name the layer. */
public final class SLIPProvider extends AbstractProvider implements LayerProvider {
    public static final Option<HostPort> TCP =
            Option.required("tcp", OptionType.HOST_PORT, "The server that offers the serial line.");
    public static final Option<Integer> BAUD =
            Option.of("baud", OptionType.integer(300, 4_000_000), 9600, "The line's speed.");

    public SLIPProvider() {
        super("slip", "SLIP on a serial line that a TCP server offers.", List.of(TCP, BAUD));
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("slip")
                .common("disabled", "no-receiver", "send-queue-full")
                .add("too-long", DropExplanation.Normal.NO, "It is longer than the MTU, or the line is noisy.")
                .add("no-server", DropExplanation.Normal.SOMETIMES, "There was no connection to the server.")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        setup.requireBottom();
        return new SLIP(
                setup.context(), setup.options().get(TCP), setup.options().get(BAUD));
    }
}
