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
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * What files can name: layers and protocols, and every other kind of {@link Provider}, such as media, workloads, file
 * formats, dialects and observers.
 */
public final class Plugins {
    private final ClassLoader loader;
    private final List<Provider> given;

    /** Kinds other than layers and protocols are loaded when they are first wanted, which may be on any of a sweep's threads. */
    private final Map<Class<?>, Map<String, Provider>> byKind = new ConcurrentHashMap<>();

    private Plugins(ClassLoader loader, List<Provider> given) {
        this.loader = loader;
        this.given = given;
        byKind.put(LayerProvider.class, byName(LayerProvider.class, given));
        byKind.put(ProtocolProvider.class, byName(ProtocolProvider.class, given));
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
        return new Plugins(loader, join(listed(LayerProvider.class, loader), listed(ProtocolProvider.class, loader)));
    }

    /** Returns these providers, and no other layers or protocols. The other kinds on the class path are still found. */
    public static Plugins of(Provider... providers) {
        return new Plugins(Thread.currentThread().getContextClassLoader(), List.of(providers));
    }

    /**
     * Returns these plug-ins and one more, of any kind. It needs no jar and no list of services. It takes the place of
     * one that has the same class and name.
     *
     * @throws BadInputException if one of another class has its name; for kinds other than layers and protocols, when they are first used
     */
    public Plugins with(Provider provider) {
        return new Plugins(loader, join(List.of(provider), given));
    }

    /** Returns the layers' providers, sorted by name. */
    public List<LayerProvider> layers() {
        return all(LayerProvider.class);
    }

    /** Returns the protocols' providers, sorted by name. */
    public List<ProtocolProvider> protocols() {
        return all(ProtocolProvider.class);
    }

    /**
     * Returns the providers of one kind, such as {@code Dialect.class}, sorted by name.
     *
     * @throws BadInputException if one cannot be loaded, or two have the same name
     */
    public <P extends Provider> List<P> all(Class<P> kind) {
        return ofKind(kind).values().stream().map(kind::cast).toList();
    }

    /**
     * Returns the provider of a layer, named in any letter case.
     *
     * @throws BadInputException with the nearest name, if there is none
     */
    public LayerProvider layer(String name) {
        if (has(ProtocolProvider.class, name) && !has(LayerProvider.class, name)) {
            throw new BadInputException(Text.quote(name) + " is a protocol, not a layer; list it under 'protocols'");
        }
        return named(LayerProvider.class, "layer", name);
    }

    /**
     * Returns the provider of a protocol, named in any letter case.
     *
     * @throws BadInputException with the nearest name, if there is none
     */
    public ProtocolProvider protocol(String name) {
        if (has(LayerProvider.class, name) && !has(ProtocolProvider.class, name)) {
            throw new BadInputException(
                    Text.quote(name) + " is a layer, not a protocol; list it under an interface's 'layers'");
        }
        return named(ProtocolProvider.class, "protocol", name);
    }

    /**
     * Returns a provider of any kind, named in any letter case.
     *
     * @param noun what users call the kind, for the message
     * @throws BadInputException with the nearest name, if there is none
     */
    public <P extends Provider> P named(Class<P> kind, String noun, String name) {
        Map<String, Provider> known = ofKind(kind);
        Provider provider = known.get(key(name));
        if (provider == null) {
            throw new BadInputException(
                    "unknown " + noun + " " + Text.quote(name) + "; " + Text.suggest(name, known.keySet()));
        }
        return kind.cast(provider);
    }

    private boolean has(Class<? extends Provider> kind, String name) {
        return ofKind(kind).containsKey(key(name));
    }

    private Map<String, Provider> ofKind(Class<? extends Provider> kind) {
        return byKind.computeIfAbsent(kind, unused -> byName(kind, join(given, listed(kind, loader))));
    }

    private static Map<String, Provider> byName(Class<?> kind, List<Provider> providers) {
        Map<String, Provider> known = new TreeMap<>();
        providers.stream().filter(kind::isInstance).forEach(provider -> {
            Provider first = known.putIfAbsent(key(provider.name()), provider);
            if (first != null && first.getClass() != provider.getClass()) {
                throw new BadInputException("two plug-ins are named " + Text.quote(provider.name()) + ": "
                        + first.getClass().getName() + " and "
                        + provider.getClass().getName() + "; remove or rename one");
            }
        });
        return known;
    }

    private static List<Provider> listed(Class<? extends Provider> kind, ClassLoader loader) {
        List<Provider> found = new ArrayList<>();
        try {
            ServiceLoader.load(kind, loader).forEach(found::add);
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new BadInputException("a plug-in cannot be loaded: " + Text.escape(String.valueOf(e.getMessage()))
                    + "; rebuild its jar, or take it off the class path");
        }
        return found;
    }

    private static List<Provider> join(List<Provider> first, List<Provider> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static String key(String name) {
        return name.strip().toLowerCase(Locale.ROOT);
    }
}
