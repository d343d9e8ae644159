package io.pixstack.node.lab.internal;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Labs as values that can still be changed, key by key, before {@link LabSpec#parse} reads them. */
public final class LabTrees {
    private LabTrees() {}

    /** Returns the lab file that runs a pair of ns-2 scenario files. Without traffic, the nodes only move. */
    public static ConfigValue.Mapping scenario(Path movement, @Nullable Path traffic) {
        Location place = new Location("--movement", 0);
        List<ConfigValue.Entry> lab = new ArrayList<>();
        lab.add(entry(
                "field",
                mapping(entry("movement", movement.toString(), place), entry("template", usualTemplate(place)))));
        if (traffic != null) {
            lab.add(entry("traffic", traffic.toString(), new Location("--traffic", 0)));
        }
        return new ConfigValue.Mapping(place, lab);
    }

    /** Returns the node that a field is made of unless it names another: DSR at the IP layer, on 802.11. */
    public static ConfigValue.Mapping usualTemplate(Location place) {
        ConfigValue ethernet = mapping(entry("ethernet", mapping(entry("device", "wlan0", place))));
        ConfigValue wifi = mapping(
                entry("address", "10.0.0.1/16", place),
                entry("layers", new ConfigValue.Sequence(place, List.of(ethernet))));
        ConfigValue dsr = mapping(entry("dsr", new ConfigValue.Mapping(place, List.of())));
        return mapping(
                entry("interfaces", mapping(entry("wifi", wifi))),
                entry("protocols", new ConfigValue.Sequence(place, List.of(dsr))));
    }

    private static ConfigValue.Mapping mapping(ConfigValue.Entry... entries) {
        return new ConfigValue.Mapping(entries[0].key().location(), List.of(entries));
    }

    private static ConfigValue.Entry entry(String key, String text, Location place) {
        return entry(key, new ConfigValue.Scalar(place, text));
    }

    private static ConfigValue.Entry entry(String key, ConfigValue value) {
        return new ConfigValue.Entry(new ConfigValue.Scalar(value.location(), key), value);
    }
}
