package io.pixstack.ax25.internal;

import com.fazecast.jSerialComm.SerialPort;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Loads jSerialComm's native code on Linux, from a folder that only this user can reach. Left alone, jSerialComm runs
 * whatever it finds at a fixed path under /tmp, makes that file writable by every user, and empties the folder above
 * it, following links.
 */
final class SerialLibrary {
    private static final String FOLDER_PROPERTY = "jSerialComm.library.path";
    /** A part of the path that jSerialComm empties, and unpacks into if it must. */
    private static final String NAME_PROPERTY = "fazecast.jSerialComm.appid";

    private static boolean tried;

    private SerialLibrary() {}

    /**
     * Comes before any other use of {@link SerialPort}. It leaves the choice to a program that has set either of
     * jSerialComm's properties.
     *
     * @throws IOException if there is no temporary folder, in which case it may be tried again
     */
    static synchronized void load() throws IOException {
        if (tried
                || !"Linux".equals(System.getProperty("os.name"))
                || System.getProperty(FOLDER_PROPERTY) != null
                || System.getProperty(NAME_PROPERTY) != null) {
            return;
        }
        Path folder = Files.createTempDirectory("pixstack-serial");
        try {
            for (String processor : processors()) {
                unpack("Linux/" + processor + "/libjSerialComm.so", folder);
            }
            System.setProperty(FOLDER_PROPERTY, folder.toString());
            System.setProperty(NAME_PROPERTY, UUID.randomUUID().toString());
            tried = true;
            // Where /tmp forbids programs, jSerialComm falls back on a copy in the home folder.
            SerialPort.autoCleanupAtShutdown();
        } finally {
            System.clearProperty(FOLDER_PROPERTY);
            System.clearProperty(NAME_PROPERTY);
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        }
    }

    /** Names the builds that may suit this machine. The JVM warns of each that it is offered for another word size. */
    private static List<String> processors() {
        String own = System.getProperty("os.arch", "");
        return switch (own) {
            case "amd64" -> List.of("x86_64");
            case "i386" -> List.of("x86");
            case "aarch64" -> List.of("armv8_64");
            case "arm" -> List.of("armv5", "armv6hf", "armv7hf", "armv8_32");
            default -> List.of(own);
        };
    }

    private static void unpack(String resource, Path folder) throws IOException {
        try (InputStream code = SerialPort.class.getResourceAsStream("/" + resource)) {
            if (code != null) {
                Path file = folder.resolve(resource);
                Files.createDirectories(file.getParent());
                Files.copy(code, file);
            }
        }
    }
}
