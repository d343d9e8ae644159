package io.pixstack.node;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;

/** The layers and protocols that node files can name. */
public final class Plugins {
    private final Map<String, LayerProvider> layers = new TreeMap<>();
    private final Map<String, ProtocolProvider> protocols = new TreeMap<>();

    private Plugins(List<? extends Provider> providers) {
        for (Provider provider : providers) {
            if (provider instanceof LayerProvider layer) {
                register(layers, layer);
            }
            if (provider instanceof ProtocolProvider protocol) {
                register(protocols, protocol);
            }
        }
    }

    /** Finds the providers on the class path. */
    public static Plugins load() {
        return load(Thread.currentThread().getContextClassLoader());
    }

    /**
     * Finds the providers that a class loader's jars list under {@code META-INF/services}.
     *
     * @throws BadInputException if one cannot be loaded, or two have the same name
     */
    public static Plugins load(ClassLoader loader) {
        List<Provider> found = new ArrayList<>();
        try {
            ServiceLoader.load(LayerProvider.class, loader).forEach(found::add);
            ServiceLoader.load(ProtocolProvider.class, loader).forEach(found::add);
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new BadInputException("a plug-in cannot be loaded: " + Text.escape(String.valueOf(e.getMessage()))
                    + "; rebuild its jar, or take it off the class path");
        }
        return new Plugins(found);
    }

    /** Returns exactly these providers. */
    public static Plugins of(Provider... providers) {
        return new Plugins(List.of(providers));
    }

    /** Returns the layers' providers, sorted by name. */
    public List<LayerProvider> layers() {
        return List.copyOf(layers.values());
    }

    /** Returns the protocols' providers, sorted by name. */
    public List<ProtocolProvider> protocols() {
        return List.copyOf(protocols.values());
    }

    /**
     * Returns the provider of a layer, named in any letter case.
     *
     * @throws BadInputException with the nearest name, if there is none
     */
    public LayerProvider layer(String name) {
        return find(name, "layer", layers, protocols, "is a protocol, not a layer; list it under 'protocols'");
    }

    /**
     * Returns the provider of a protocol, named in any letter case.
     *
     * @throws BadInputException with the nearest name, if there is none
     */
    public ProtocolProvider protocol(String name) {
        return find(
                name,
                "protocol",
                protocols,
                layers,
                "is a layer, not a protocol; list it under an interface's 'layers'");
    }

    private static <P extends Provider> P find(
            String name, String kind, Map<String, P> wanted, Map<String, ?> others, String misplaced) {
        String key = name.strip().toLowerCase(Locale.ROOT);
        P provider = wanted.get(key);
        if (provider != null) {
            return provider;
        }
        throw new BadInputException(
                others.containsKey(key)
                        ? Text.quote(name) + " " + misplaced
                        : "unknown " + kind + " " + Text.quote(name) + "; " + Text.suggest(name, wanted.keySet()));
    }

    private static <P extends Provider> void register(Map<String, P> known, P provider) {
        P first = known.putIfAbsent(provider.name().toLowerCase(Locale.ROOT), provider);
        if (first != null && first.getClass() != provider.getClass()) {
            throw new BadInputException("two plug-ins are named " + Text.quote(provider.name()) + ": "
                    + first.getClass().getName() + " and " + provider.getClass().getName() + "; remove or rename one");
        }
    }
}
