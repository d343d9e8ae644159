package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.util.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** Opens the jars that {@code --plugin} names, and tries each class that they list, so that a failure names its jar. */
final class PluginJars {
    private static final List<Class<?>> SERVICES = Stream.<Class<?>>concat(
                    ProviderKind.ALL.stream().map(ProviderKind::type), Stream.of(Decoder.class))
            .toList();
    private static final String FOLDER = "META-INF/services/";

    private final ClassLoader loader;
    /** Who has each class, name and decoder key. A loader would quietly use the first of two. */
    private final Map<String, Owner> owners = new HashMap<>();

    private record Owner(String jar, String className) {}

    private PluginJars(ClassLoader builtIn, ClassLoader loader) {
        this.loader = loader;
        for (Class<?> service : SERVICES) {
            for (Object plugin : ServiceLoader.load(service, builtIn)) {
                claims(service, plugin)
                        .forEach(claim -> owners.put(
                                claim,
                                new Owner("PixStack itself", plugin.getClass().getSimpleName())));
            }
        }
    }

    /**
     * Returns a loader that has the jars' plug-ins as well as those of {@code builtIn}. It stays open, since a layer may
     * load a class while the process shuts down.
     *
     * @throws BadInputException with the jar and the cure
     */
    static ClassLoader open(Collection<Path> given, ClassLoader builtIn) {
        Map<Path, Path> jars = new LinkedHashMap<>();
        given.forEach(jar -> jars.putIfAbsent(realPath(jar), jar));
        ClassLoader loader =
                new URLClassLoader(jars.keySet().stream().map(PluginJars::url).toArray(URL[]::new), builtIn);
        jars.values().forEach(new PluginJars(builtIn, loader)::examine);
        return loader;
    }

    private void examine(Path jar) {
        int found = 0;
        try (JarFile file = new JarFile(jar.toFile())) {
            for (Class<?> service : SERVICES) {
                for (String className : listed(file, service)) {
                    claim(jar, className, tryOut(jar, service, className));
                    found++;
                }
            }
        } catch (IOException e) {
            throw refusal(jar, "this is not a jar that can be read; name the one that your build made, in target/");
        }
        if (found == 0) {
            throw refusal(
                    jar,
                    "this jar lists no plug-in; put your provider's class name in its " + FOLDER
                            + LayerProvider.class.getName());
        }
    }

    private List<String> tryOut(Path jar, Class<?> service, String className) {
        String cure = "; correct its " + FOLDER + service.getName();
        try {
            Class<?> type = Class.forName(className, true, loader);
            if (!service.isAssignableFrom(type)) {
                throw refusal(jar, className + " is not a " + service.getSimpleName() + cure);
            }
            return claims(service, type.getConstructor().newInstance());
        } catch (BadInputException e) {
            throw e.at(new Location(jar.toString(), 0));
        } catch (ClassNotFoundException e) {
            throw refusal(jar, "this jar lists " + className + " but does not hold it" + cure);
        } catch (UnsupportedClassVersionError e) {
            throw refusal(jar, className + " needs a newer Java than this one; compile it with --release 17");
        } catch (InvocationTargetException | ExceptionInInitializerError e) {
            throw refusal(jar, className + " failed as it was made, with " + e.getCause() + "; mend the plug-in");
        } catch (ReflectiveOperationException e) {
            throw refusal(
                    jar, className + " cannot be made; make it public, with a public constructor that takes nothing");
        } catch (LinkageError e) {
            throw refusal(
                    jar,
                    className + " cannot be loaded: " + e
                            + "; build it against this PixStack, with the libraries that it needs inside the jar");
        } catch (RuntimeException e) {
            throw refusal(jar, className + " failed to describe itself, with " + e + "; mend the plug-in");
        }
    }

    private void claim(Path jar, String className, List<String> claims) {
        for (String claim : claims) {
            Owner first = owners.putIfAbsent(claim, new Owner(jar.toString(), className));
            if (first != null) {
                throw refusal(
                        jar,
                        first.jar() + " already has " + claim
                                + (claim.endsWith(first.className()) ? "" : ", in " + first.className())
                                + "; change it in the plug-in, or leave this jar out");
            }
        }
    }

    private static List<String> claims(Class<?> service, Object plugin) {
        Set<String> claims = new LinkedHashSet<>();
        if (service == Decoder.class) {
            ((Decoder) plugin).keys().forEach(key -> claims.add("a decoder for " + key.describe()));
        } else {
            String kind = ProviderKind.ALL.stream()
                    .filter(each -> each.type() == service)
                    .findFirst()
                    .orElseThrow()
                    .noun();
            claims.add((kind.startsWith("o") ? "an " : "a ") + kind + " named "
                    + Text.quote(((Provider) plugin).name().toLowerCase(Locale.ROOT)));
        }
        claims.add("the " + service.getSimpleName() + " " + plugin.getClass().getName());
        return List.copyOf(claims);
    }

    private static List<String> listed(JarFile jar, Class<?> service) throws IOException {
        JarEntry entry = jar.getJarEntry(FOLDER + service.getName());
        if (entry == null) {
            return List.of();
        }
        try (InputStream in = jar.getInputStream(entry)) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.replaceFirst("#.*", "").strip())
                    .filter(line -> !line.isEmpty())
                    .distinct()
                    .toList();
        }
    }

    private static Path realPath(Path jar) {
        try {
            return jar.toRealPath();
        } catch (IOException e) {
            throw refusal(jar, "there is no such file; build the plug-in first, or correct --plugin");
        }
    }

    private static URL url(Path jar) {
        try {
            return jar.toUri().toURL();
        } catch (MalformedURLException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static BadInputException refusal(Path jar, String problem) {
        return new BadInputException(new Location(jar.toString(), 0), problem);
    }
}
