package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * A copy of the examples, in which they may write what they like. While it is open, this thread finds the plug-ins of
 * those that are Maven projects.
 */
final class ExamplesCopy implements AutoCloseable {
    static final Path ROOT = Path.of("..");

    private final Path folder;
    private final ClassLoader usual = Thread.currentThread().getContextClassLoader();
    private final URLClassLoader plugins;

    ExamplesCopy(Path folder) throws IOException {
        this.folder = folder;
        Path examples = ROOT.resolve("examples");
        for (Path file : filesIn(examples)) {
            Path copy = folder.resolve(examples.relativize(file));
            Files.createDirectories(copy.getParent());
            Files.copy(file, copy);
        }
        List<URL> classPath = new ArrayList<>();
        for (Path pom : files("pom.xml")) {
            classPath.add(compile(pom.getParent()).toUri().toURL());
            classPath.add(pom.resolveSibling("src/main/resources").toUri().toURL());
        }
        plugins = new URLClassLoader(classPath.toArray(URL[]::new), usual);
        Thread.currentThread().setContextClassLoader(plugins);
    }

    /** Returns the files whose whole names match a pattern. */
    List<Path> files(String regex) throws IOException {
        return filesIn(folder).stream()
                .filter(file -> file.getFileName().toString().matches(regex))
                .toList();
    }

    /** Returns the files at any depth, but for what a build has left. */
    static List<Path> filesIn(Path top) throws IOException {
        try (Stream<Path> all = Files.walk(top)) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> !top.relativize(file).toString().matches("(.*/)?target/.*"))
                    .sorted()
                    .toList();
        }
    }

    @Override
    public void close() throws IOException {
        Thread.currentThread().setContextClassLoader(usual);
        plugins.close();
    }

    private static Path compile(Path project) throws IOException {
        Path classes = Files.createDirectories(project.resolve("target/classes"));
        Stream<String> options =
                Stream.of("-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes.toString());
        Stream<String> sources =
                filesIn(project.resolve("src/main/java")).stream().map(Path::toString);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, Stream.concat(options, sources).toArray(String[]::new)))
                .as("compiling %s", project)
                .isZero();
        return classes;
    }
}
