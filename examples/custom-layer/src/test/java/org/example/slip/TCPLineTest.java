package org.example.slip;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.HostPort;
import io.pixstack.node.LiveStack;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs the real driver, against a server on loopback. */
class TCPLineTest {
    private static final int PATIENCE_MILLIS = 10_000;

    @Test
    void carriesFramesBothWaysAndConnectsAgain() throws IOException {
        byte[] frame = HexFormat.of().parseHex("c001dbdcdbdd02c0");
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            server.setSoTimeout(PATIENCE_MILLIS);
            LiveStack live = LiveStack.start("echo", stack -> echo(stack, server.getLocalPort()));
            try (live) {
                for (int connections = 0; connections < 2; connections++) {
                    try (Socket line = server.accept()) {
                        line.setSoTimeout(PATIENCE_MILLIS);
                        line.getOutputStream().write(frame);
                        assertArrayEquals(frame, line.getInputStream().readNBytes(frame.length));
                    }
                }
            }
        }
    }

    private static void echo(NetworkStack stack, int port) {
        SLIP slip =
                new SLIP(stack.context().forInterface("line").forLayer("slip"), new HostPort("127.0.0.1", port), 9600);
        stack.addInterface("line", null, List.of(slip));
        slip.xOpenEnable(0, (from, message) -> slip.xOpen(from).xPush(message));
    }
}
