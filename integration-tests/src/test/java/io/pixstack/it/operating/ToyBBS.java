package io.pixstack.it.operating;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.ax25.connected.ConnectedMode;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;

/** Greets each caller and repeats its lines. {@code list N} gives N lines, {@code mute} stops the answers, and {@code bye} disconnects. */
final class ToyBBS {
    /** The lines that callers have sent. */
    final List<String> heard = new CopyOnWriteArrayList<>();

    /** How each link ended: {@code closed}, or the failure. */
    final BlockingQueue<String> endings = new LinkedBlockingQueue<>();

    /** Takes the calls to a stack's first interface. Call it on the stack's thread. */
    ToyBBS(NetworkStack stack) {
        ConnectedMode mode = stack.interfaces()
                .get(0)
                .link()
                .xControl(ConnectedMode.OF_INTERFACE)
                .orElseThrow();
        mode.serve(mode.address(), link -> new Caller());
    }

    static String listed(int number) {
        return "message " + number + " of those that are kept on this station, with its subject";
    }

    private final class Caller implements StreamHandler {
        private final ByteArrayOutputStream line = new ByteArrayOutputStream();
        private ByteBuffer unsent = ByteBuffer.allocate(0);
        private boolean mute;
        private boolean leaving;

        @Override
        public void opened(ByteStream link) {
            say(link, "Hello " + link.remote() + "\r\nbbs> ");
        }

        @Override
        public void readable(ByteStream link) {
            ByteBuffer next = ByteBuffer.allocate(1);
            while (!unsent.hasRemaining() && link.read(next.clear()) > 0) {
                if (next.get(0) != '\r') {
                    line.write(next.get(0));
                } else if (!leaving) {
                    answer(link, line.toString(UTF_8));
                    line.reset();
                }
            }
        }

        @Override
        public void writable(ByteStream link) {
            link.write(unsent);
            readable(link);
        }

        @Override
        public void closed(ByteStream link) {
            endings.add("closed");
        }

        @Override
        public void failed(ByteStream link, StreamException failure) {
            endings.add(String.valueOf(failure.getMessage()));
        }

        private void answer(ByteStream link, String text) {
            heard.add(text);
            mute |= text.equals("mute");
            if (text.equals("bye")) {
                say(link, "73");
                leaving = true;
                link.shutdownOutput();
            } else if (text.startsWith("list ")) {
                StringBuilder list = new StringBuilder();
                for (int i = 0; i < Integer.parseInt(text.substring(5)); i++) {
                    list.append(listed(i)).append('\r');
                }
                say(link, list.toString());
            } else if (!mute) {
                say(link, "got [" + text + "]\r");
            }
        }

        private void say(ByteStream link, String text) {
            unsent = UTF_8.encode(text);
            link.write(unsent);
        }
    }
}
