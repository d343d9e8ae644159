package io.pixstack.cli;

import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.connected.AX25Link;
import io.pixstack.ax25.connected.ConnectedMode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;

/** Gives a fuzzed node links in every state: one that it calls, sends on and closes, and any that call it. */
final class FuzzLinks {
    private static final int NET_ROM = 0xcf;

    private FuzzLinks() {}

    static void start(NetworkStack stack, int side) {
        ConnectedMode mode = stack.interfaces()
                .get(0)
                .link()
                .xControl(ConnectedMode.OF_INTERFACE)
                .orElseThrow();
        mode.serve(Callsign.parse("ECHO-" + side), link -> handler(true));
        stack.context().schedule(Duration.ofMillis(50L + 100L * side), () -> {
            AX25Link link =
                    mode.connect(mode.address(), Callsign.parse("ECHO-" + (1 - side)), List.of(), handler(false));
            link.write(ByteBuffer.allocate(300));
            link.send(NET_ROM, Message.allocate(300));
            stack.context().schedule(Duration.ofSeconds(2), link::shutdownOutput);
        });
    }

    private static StreamHandler handler(boolean echoes) {
        return new StreamHandler() {
            @Override
            public void readable(ByteStream stream) {
                ByteBuffer buffer = ByteBuffer.allocate(4096);
                while (stream.read(buffer.clear()) > 0) {
                    if (echoes) {
                        stream.write(buffer.flip());
                    }
                }
            }

            @Override
            public void failed(ByteStream stream, StreamException failure) {}
        };
    }
}
