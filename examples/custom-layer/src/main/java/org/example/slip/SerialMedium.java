package org.example.slip;

import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.sim.media.MediumProvider;
import io.pixstack.sim.media.Port;
import io.pixstack.sim.media.PortSetup;
import java.util.Optional;

/** Stands in for serial lines in a lab. */
public final class SerialMedium extends AbstractProvider implements MediumProvider {
    public SerialMedium() {
        super("serial", "Serial lines, or on a field radio modems whose frames never collide.");
    }

    @Override
    public Optional<Port> create(PortSetup setup) {
        return setup.device() instanceof SerialLine line ? Optional.of(new SerialPort(setup, line)) : Optional.empty();
    }
}
