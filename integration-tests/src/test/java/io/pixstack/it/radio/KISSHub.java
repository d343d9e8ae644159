package io.pixstack.it.radio;

import io.pixstack.api.address.HostPort;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A loopback server that repeats each client's KISS frames to the others, like TNCs on a perfect channel. */
final class KISSHub implements AutoCloseable {
    private static final int FEND = 0xc0;

    private final ServerSocket server = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final List<Socket> clients = new CopyOnWriteArrayList<>();

    KISSHub() throws IOException {}

    HostPort address() {
        return new HostPort(server.getInetAddress().getHostAddress(), server.getLocalPort());
    }

    /** Takes the next client. */
    void accept() throws IOException {
        Socket client = server.accept();
        clients.add(client);
        Thread repeater = new Thread(() -> repeat(client), "KISS hub");
        repeater.setDaemon(true);
        repeater.start();
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket client : clients) {
            client.close();
        }
    }

    private void repeat(Socket from) {
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        try {
            for (int next = from.getInputStream().read();
                    next >= 0;
                    next = from.getInputStream().read()) {
                frame.write(next);
                if (next == FEND && frame.size() > 1) {
                    sendToOthers(from, frame.toByteArray());
                    frame.reset();
                }
            }
        } catch (IOException closed) {
            clients.remove(from);
        }
    }

    private synchronized void sendToOthers(Socket from, byte[] frame) throws IOException {
        for (Socket client : clients) {
            if (!client.equals(from)) {
                client.getOutputStream().write(frame);
            }
        }
    }
}
