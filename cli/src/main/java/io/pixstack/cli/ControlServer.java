package io.pixstack.cli;

import io.pixstack.node.NodeConsole;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import jdk.net.ExtendedSocketOptions;
import org.slf4j.LoggerFactory;

/** Takes console commands for a running node on a Unix socket, from the socket's owner and from root. */
final class ControlServer implements AutoCloseable {
    private static final int MOST_CLIENTS = 16;
    private static final int TYPE_BITS = 0xf000;
    private static final int SOCKET_TYPE = 0xc000;

    private final Path path;
    private final ServerSocketChannel server;
    private final UserPrincipal owner;
    private final Semaphore places = new Semaphore(MOST_CLIENTS);

    /** Takes the socket's name, in place of one that a dead node has left. */
    ControlServer(Path path) throws IOException {
        this.path = path;
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            if (((int) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS) & TYPE_BITS) != SOCKET_TYPE) {
                throw new IOException(path + " exists, and is not a socket");
            }
            if (ControlSockets.isLive(path)) {
                throw new IOException("another node is using " + path);
            }
            Files.delete(path);
        }
        server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            server.bind(UnixDomainSocketAddress.of(path));
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
            owner = Files.getOwner(path);
        } catch (IOException e) {
            server.close();
            throw new IOException(path + ": " + e.getMessage(), e);
        }
    }

    void start(NodeConsole console, Runnable quit) {
        daemon(() -> accept(console, quit));
    }

    @Override
    public synchronized void close() {
        try (server) {
            if (server.isOpen()) {
                Files.deleteIfExists(path);
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(ControlServer.class).debug("the next start will replace {}", path, e);
        }
    }

    static void daemon(Runnable task) {
        Thread thread = new Thread(task, "pixstack-control");
        thread.setDaemon(true);
        thread.start();
    }

    private void accept(NodeConsole console, Runnable quit) {
        while (server.isOpen()) {
            places.acquireUninterruptibly();
            try {
                SocketChannel client = server.accept();
                daemon(() -> serve(client, console, quit));
            } catch (IOException e) {
                places.release();
                // Out of descriptors, most likely, which a tight loop would not cure.
                LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
            }
        }
    }

    private void serve(SocketChannel client, NodeConsole console, Runnable quit) {
        try (client) {
            // The permissions were set only after the socket appeared.
            UserPrincipal user =
                    client.getOption(ExtendedSocketOptions.SO_PEERCRED).user();
            if (user.equals(owner) || user.getName().equals("root")) {
                new ControlConnection(client).serve(console, quit);
            }
        } catch (IOException | InterruptedException e) {
            LoggerFactory.getLogger(ControlServer.class).debug("a client of the control socket has gone", e);
        } finally {
            places.release();
        }
    }
}
