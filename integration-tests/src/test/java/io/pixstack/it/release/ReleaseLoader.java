package io.pixstack.it.release;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;

/** The release's jars in this JVM, with a copy of {@link NodeStation} that is linked to them. */
final class ReleaseLoader extends URLClassLoader {
    private static ReleaseLoader shared;

    private ReleaseLoader() throws IOException {
        super("release", new URL[0], ClassLoader.getPlatformClassLoader());
        for (Path jar : Release.jars()) {
            addURL(jar.toUri().toURL());
        }
    }

    static synchronized Station newStation() {
        try {
            if (shared == null) {
                shared = new ReleaseLoader();
            }
            return shared.loadClass(NodeStation.class.getName())
                    .asSubclass(Station.class)
                    .getConstructor()
                    .newInstance();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("NodeStation does not fit the release", e);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        ClassLoader tests = ReleaseLoader.class.getClassLoader();
        if (name.startsWith(Station.class.getName())) {
            return tests.loadClass(name);
        }
        if (!name.startsWith(NodeStation.class.getName())) {
            return super.findClass(name);
        }
        try (InputStream in = tests.getResourceAsStream(name.replace('.', '/') + ".class")) {
            byte[] code = in.readAllBytes();
            return defineClass(name, code, 0, code.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }
}
