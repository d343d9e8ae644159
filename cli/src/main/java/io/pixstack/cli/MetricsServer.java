package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.DeviceException;
import io.pixstack.node.observe.NodeObserver;
import io.pixstack.node.observe.NodeView;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Serves a node's counters over HTTP, in Prometheus's text format. */
final class MetricsServer implements NodeObserver, AutoCloseable {
    private static final int PATIENCE_SECONDS = 5;

    private final CompletableFuture<NodeView> node = new CompletableFuture<>();
    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(2);

    /** Listens at a port on loopback, or at {@code host:port}. */
    MetricsServer(String where) {
        HostPort address = HostPort.parse(where.matches("[0-9]+") ? "127.0.0.1:" + where : where);
        // A client that stalls would otherwise keep its thread for ever.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", Integer.toString(PATIENCE_SECONDS));
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", Integer.toString(2 * PATIENCE_SECONDS));
        System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "64");
        try {
            server = HttpServer.create(new InetSocketAddress(address.host(), address.port()), 0);
        } catch (IOException e) {
            throw new DeviceException(
                    "cannot serve metrics at " + address + " (" + e.getMessage()
                            + "); give --metrics another port or host",
                    e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::answer);
        server.start();
    }

    @Override
    public void started(NodeView running) {
        node.complete(running);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (!exchange.getRequestURI().getPath().equals("/metrics")
                    || !exchange.getRequestMethod().equals("GET")) {
                exchange.sendResponseHeaders(HttpURLConnection.HTTP_NOT_FOUND, -1);
                return;
            }
            byte[] body = node.thenCompose(view -> view.stack().call(() -> Metrics.of(view)))
                    .completeOnTimeout("", PATIENCE_SECONDS, TimeUnit.SECONDS)
                    .exceptionally(closed -> "")
                    .join()
                    .getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.sendResponseHeaders(
                    body.length == 0 ? HttpURLConnection.HTTP_UNAVAILABLE : HttpURLConnection.HTTP_OK, body.length);
            exchange.getResponseBody().write(body);
        }
    }
}
