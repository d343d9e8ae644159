package io.pixstack.sim.media;

import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceModel;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** What a {@link MediumProvider} is given, and passes on to the constructor of its {@link Port}. */
public final class PortSetup {
    final Media media;
    final String node;
    final String interfaceName;
    final @Nullable Field field;
    private final DeviceModel device;
    private final Options options;

    PortSetup(
            Media media,
            String node,
            String interfaceName,
            DeviceModel device,
            @Nullable Field field,
            Options options) {
        this.media = media;
        this.node = node;
        this.interfaceName = interfaceName;
        this.device = device;
        this.field = field;
        this.options = options;
    }

    /** Returns the device that the bottom layer asked for. */
    public DeviceModel device() {
        return device;
    }

    /** Returns the field that the port is to be on, unless links will join it. */
    public Optional<Field> field() {
        return Optional.ofNullable(field);
    }

    /** Returns the medium's options. */
    public Options options() {
        return options;
    }

    /** Returns randomness that the lab's seed decides. Ask only for a device that is yours, or other media's runs change. */
    public RandomGenerator newRandom() {
        return media.newRandom();
    }
}
