package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.file.Draft;
import io.pixstack.api.file.OwnerOnly;
import java.io.File;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where nodes put their control sockets, and where {@code ctl} looks for them. */
final class ControlSockets {
    private static final String ENDING = ".sock";

    /** That of the systemd unit. */
    private static final Path SERVICE_FOLDER = Path.of("/run/pixstack");

    private ControlSockets() {}

    /** Returns the usual place for a node's socket, after making sure that the folder is this user's alone. */
    static Path usual(String node, Map<String, String> variables) throws IOException {
        Path folder = folder(variables);
        Files.createDirectories(folder, OwnerOnly.attributes(folder, "rwx------"));
        if (!isOurs(folder)) {
            throw new IOException(folder + " belongs to another user");
        }
        return folder.resolve(fileName(node));
    }

    /** Returns the socket of the named node, or of the only one that is running. */
    static Path find(Optional<String> node, Map<String, String> variables) {
        List<Path> live = new ArrayList<>();
        Path own = folder(variables);
        for (Path folder : Stream.of(own, SERVICE_FOLDER)
                .filter(each -> each.equals(SERVICE_FOLDER) || isOurs(each))
                .distinct()
                .toList()) {
            File[] files = Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0]);
            Stream.of(files)
                    .map(File::toPath)
                    .filter(file -> file.toString().endsWith(ENDING) && isReachable(file))
                    .sorted()
                    .forEach(live::add);
        }
        List<Path> wanted = live.stream()
                .filter(file -> node.map(name -> file.endsWith(fileName(name))).orElse(true))
                .toList();
        if (wanted.size() == 1 || (node.isPresent() && !wanted.isEmpty())) {
            return wanted.get(0);
        }
        String names = live.stream()
                .map(file ->
                        URLDecoder.decode(String.valueOf(file.getFileName()).replaceFirst("\\.sock$", ""), UTF_8))
                .collect(Collectors.joining(", "));
        throw new BadInputException(
                live.isEmpty()
                        ? "no node of this user's is running; start one, or name its socket with --socket, or for a service use sudo"
                        : "choose a node with --node; those running are " + names);
    }

    /**
     * Returns whether a node listens on a socket.
     *
     * @throws IOException if there is no telling, as when the socket is another user's
     */
    static boolean isLive(Path socket) throws IOException {
        try {
            SocketChannel.open(UnixDomainSocketAddress.of(socket)).close();
            return true;
        } catch (ConnectException nobodyThere) {
            return false;
        } catch (IOException e) {
            throw new IOException("cannot tell whether a node is using " + socket + " (" + e.getMessage() + ")", e);
        }
    }

    private static boolean isReachable(Path socket) {
        try {
            return isLive(socket);
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }

    static boolean hasUnixAttributes() {
        return FileSystems.getDefault().supportedFileAttributeViews().contains("unix");
    }

    /** Windows gives each user a temporary folder of their own. */
    private static boolean isOurs(Path folder) {
        if (!hasUnixAttributes()) {
            return Files.isDirectory(folder);
        }
        try {
            return Files.getAttribute(folder, "unix:uid", LinkOption.NOFOLLOW_LINKS)
                    .equals(ownUser());
        } catch (IOException absent) {
            return false;
        }
    }

    private static Path folder(Map<String, String> variables) {
        String service = variables.getOrDefault("RUNTIME_DIRECTORY", "");
        if (!service.isEmpty()) {
            return Path.of(service.split(File.pathSeparator, 2)[0]);
        }
        if (!hasUnixAttributes()) {
            return Path.of(System.getProperty("java.io.tmpdir"), "pixstack");
        }
        Path session = Path.of(variables.getOrDefault("XDG_RUNTIME_DIR", ""));
        return session.isAbsolute() && isOurs(session)
                ? session.resolve("pixstack")
                : Path.of(System.getProperty("java.io.tmpdir"), "pixstack-" + Integer.toUnsignedString(ownUser()));
    }

    /** Returns the process's user id, or -1. Java's own answer needs a module that not every runtime has, and a user with a name. */
    private static int ownUser() {
        try (Stream<String> status = Files.lines(Path.of("/proc/self/status"), ISO_8859_1)) {
            // The second number is the effective id.
            return status.filter(line -> line.startsWith("Uid:"))
                    .map(line -> Integer.parseUnsignedInt(line.split("\\s+", -1)[2]))
                    .findFirst()
                    .orElseGet(ControlSockets::ownerOfANewFile);
        } catch (IOException notLinux) {
            return ownerOfANewFile();
        }
    }

    private static int ownerOfANewFile() {
        try (Draft probe = Draft.create(Path.of(System.getProperty("java.io.tmpdir")), "pixstack", true)) {
            return (int) Files.getAttribute(probe.path(), "unix:uid");
        } catch (IOException e) {
            return -1;
        }
    }

    private static String fileName(String node) {
        return URLEncoder.encode(node, UTF_8) + ENDING;
    }
}
