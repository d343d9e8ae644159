package io.pixstack.web;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.DeviceException;
import io.pixstack.node.LiveStack;
import io.pixstack.node.observe.NodeObserver;
import io.pixstack.node.observe.NodeView;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Serves the live page of a node or a lab, on a thread of its own. While no browser asks, the node does nothing for it.
 *
 * <pre>{@code
 * try (LivePage page = LivePage.listen("8080"); LiveStack live = LiveStack.start(file)) {
 *     page.show(live);
 *     ...
 * }
 * }</pre>
 */
public final class LivePage implements AutoCloseable {
    private final Site site;
    private final HTTPServer server;
    private final Optional<String> token;

    private LivePage(InetSocketAddress address, Optional<String> token) {
        this.token = token;
        site = new Site(new Guard(token));
        server = new HTTPServer(address, site);
    }

    /**
     * Listens at {@code [HOST:]PORT}. The host is loopback unless one is given, and port 0 is any that is free. Beyond
     * loopback the page demands a new random token, which is in its {@link #url}.
     *
     * @throws BadInputException if that is no address
     * @throws DeviceException if it cannot listen there
     */
    public static LivePage listen(String where) {
        InetSocketAddress address = ListenAddress.parse(where);
        return new LivePage(address, Tokens.neededAt(address));
    }

    /**
     * Listens as {@link #listen(String)} does, and demands the token in a file, even on loopback. A file that is absent
     * is made, with a random token, for its owner alone.
     */
    public static LivePage listen(String where, Path tokenFile) {
        return new LivePage(ListenAddress.parse(where), Optional.of(Tokens.keptIn(tokenFile)));
    }

    /** Returns where to point a browser. The query holds the token, if there is one. */
    public URI url() {
        return URI.create("http://" + ListenAddress.forBrowsers(server.address()) + "/"
                + token.map(secret -> "?token=" + secret).orElse(""));
    }

    /** Shows a live node. Call one of the {@code show} methods once. */
    public void show(LiveStack node) {
        node.observe(new NodeObserver() {
            @Override
            public void started(NodeView view) {
                site.open(Stations.of(node, view, server.thread()));
            }
        });
    }

    /** Shows whichever of a lab's stations a browser asks for. */
    public void show(PacedNetwork lab) {
        site.open(Stations.of(lab, server.thread()));
    }

    /** Stops listening, and closes every connection. */
    @Override
    public void close() {
        server.close();
    }
}
