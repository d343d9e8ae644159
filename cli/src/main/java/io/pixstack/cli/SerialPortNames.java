package io.pixstack.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists serial ports by their names alone. Opening one would raise its RTS and DTR, and so key a radio that hangs there. */
final class SerialPortNames {
    /** Linux's, then macOS's and BSD's. Linux has a ttyS0 to ttyS31 whether or not the hardware is there. */
    private static final Pattern PORT =
            Pattern.compile("(ttyUSB|ttyACM|ttyAMA|rfcomm|serial)[0-9]+|cu\\..+|cuaU?[0-9]+");

    private SerialPortNames() {}

    /** Returns the ports in a folder such as {@code /dev}. A port that has a lasting name is listed only by that. */
    static List<Path> in(Path devices) {
        Set<Path> seen = new HashSet<>();
        return Stream.concat(
                        list(devices.resolve("serial/by-id")).stream(),
                        list(devices).stream().filter(each -> PORT.matcher(String.valueOf(each.getFileName()))
                                .matches()))
                .filter(port -> isNew(port, seen))
                .toList();
    }

    private static boolean isNew(Path port, Set<Path> seen) {
        try {
            return seen.add(port.toRealPath());
        } catch (IOException unplugged) {
            return false;
        }
    }

    private static List<Path> list(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        } catch (IOException | UncheckedIOException none) {
            return List.of();
        }
    }
}
