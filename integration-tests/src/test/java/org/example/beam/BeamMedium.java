package org.example.beam;

import io.pixstack.api.Message;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.sim.media.Loss;
import io.pixstack.sim.media.MediumProvider;
import io.pixstack.sim.media.Port;
import io.pixstack.sim.media.PortSetup;
import io.pixstack.sim.media.Reach;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Carries the lamps' frames. */
public final class BeamMedium extends AbstractProvider implements MediumProvider {
    private static final Option<Boolean> FOG = Option.of("fog", OptionType.BOOLEAN, false, "Whether nothing arrives.");

    public BeamMedium() {
        super("light", "Light between lamps.", List.of(FOG));
    }

    @Override
    public Optional<Port> create(PortSetup setup) {
        if (!(setup.device() instanceof BeamLayer.Lamp lamp)) {
            return Optional.empty();
        }
        return Optional.of(new Port(setup) {
            @Override
            public String medium() {
                return "light";
            }

            @Override
            protected void fromHost(int peer, Message data) {
                Message frame = data.copy().finishChecksum();
                long airtime = frame.length() * 8_000_000_000L / lamp.bitRate();
                transmitted(frame, Duration.ofNanos(airtime));
                for (Reach reach : reaches()) {
                    after(reach.drawDelay().plusNanos(airtime), () -> {
                        if (reach.isCut() || setup.options().get(FOG)) {
                            reach.receiver().lost(frame, reach.isCut() ? Loss.CUT : new Loss("fog"));
                        } else {
                            reach.receiver().toHost(frame);
                        }
                    });
                }
            }

            @Override
            protected void reset() {}
        });
    }
}
