package io.pixstack.cli;

import io.pixstack.api.file.OwnerOnly;
import io.pixstack.driver.Daemons;
import io.pixstack.node.NodeConsole;
import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import jdk.net.ExtendedSocketOptions;
import org.slf4j.LoggerFactory;

/** Takes console commands for a running node on a Unix socket, from the socket's owner and from root. */
final class ControlServer implements AutoCloseable {
    private static final long UNREAD_ALLOWANCE =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 8);
    private static final Duration RETRY = Duration.ofMillis(100);
    private static final int TYPE_BITS = 0xf000;
    private static final int SOCKET_TYPE = 0xc000;

    private final Path path;
    private final ServerSocketChannel server;
    private final Selector selector;
    private final UserPrincipal owner;
    private volatile boolean listening = true;

    /** Takes the socket's name, in place of one that a dead node has left. */
    ControlServer(Path path) throws IOException {
        this.path = path;
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            if (!isSocket(path)) {
                throw new IOException(path + " exists, and is not a socket");
            }
            if (ControlSockets.isLive(path)) {
                throw new IOException("another node is using " + path);
            }
            Files.delete(path);
        }
        server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            server.bind(UnixDomainSocketAddress.of(path), ControlClients.MOST_CLIENTS)
                    .configureBlocking(false);
            if (OwnerOnly.isPossible(path)) {
                Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
            }
            owner = Files.getOwner(path, LinkOption.NOFOLLOW_LINKS);
            selector = Selector.open();
        } catch (IOException e) {
            server.close();
            throw new IOException(path + ": " + e.getMessage(), e);
        }
    }

    void start(NodeConsole console, Runnable quit) {
        start(
                (line, output, input) ->
                        input.isPresent() ? console.run(line, output, input.get()) : console.run(line, output),
                quit,
                UNREAD_ALLOWANCE);
    }

    void start(ControlConnection.Console console, Runnable quit, long allowance) {
        ControlClients clients = new ControlClients(selector, console, quit, allowance);
        Daemons.start("pixstack-control", () -> serve(clients));
    }

    /** Takes no more clients. Those that it has may still be told that the node has stopped. */
    synchronized void stopListening() {
        try {
            if (listening) {
                listening = false;
                Files.deleteIfExists(path);
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(ControlServer.class).debug("the next start will replace {}", path, e);
        }
    }

    @Override
    public void close() {
        stopListening();
        closeQuietly(server);
        closeQuietly(selector);
    }

    static void closeQuietly(Closeable resource) {
        try {
            resource.close();
        } catch (IOException e) {
            LoggerFactory.getLogger(ControlServer.class).debug("a part of the control socket did not close", e);
        }
    }

    private void serve(ControlClients clients) {
        try {
            SelectionKey newcomers = server.register(selector, SelectionKey.OP_ACCEPT);
            while (selector.isOpen()) {
                boolean welcoming = listening && clients.haveRoom() && accept(clients);
                clients.serve();
                newcomers.interestOps(welcoming ? SelectionKey.OP_ACCEPT : 0);
                selector.select(key -> {}, welcoming ? 0 : RETRY.toMillis());
            }
        } catch (IOException | ClosedSelectorException | CancelledKeyException closed) {
            LoggerFactory.getLogger(ControlServer.class).trace("the control socket has closed", closed);
        } finally {
            clients.close();
        }
    }

    /** Returns false after a failure: a lack of descriptors, most likely, which a tight loop would not cure. */
    private boolean accept(ControlClients clients) {
        SocketChannel client = null;
        try {
            client = server.accept();
            if (client != null && isTrusted(client)) {
                clients.add(client);
                client = null;
            }
            return true;
        } catch (IOException e) {
            return false;
        } finally {
            if (client != null) {
                closeQuietly(client);
            }
        }
    }

    /** The permissions were set only after the socket appeared. Windows names no peer, and goes by the folder's. */
    private boolean isTrusted(SocketChannel client) throws IOException {
        if (ModuleLayer.boot().findModule("jdk.net").isEmpty()
                || !client.supportedOptions().contains(ExtendedSocketOptions.SO_PEERCRED)) {
            return true;
        }
        UserPrincipal user = client.getOption(ExtendedSocketOptions.SO_PEERCRED).user();
        return user.equals(owner) || user.getName().equals("root");
    }

    private static boolean isSocket(Path path) throws IOException {
        return ControlSockets.hasUnixAttributes()
                ? ((int) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS) & TYPE_BITS) == SOCKET_TYPE
                : Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                        .isOther();
    }
}
