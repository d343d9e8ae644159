import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.socket.StreamServerSocket;
import io.pixstack.api.socket.StreamSocket;
import io.pixstack.node.LiveStack;
import io.pixstack.node.lab.Lab;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;

/** A server that answers in capitals, and its client. Run it in this folder, with "lab" or "live". */
final class Shout {
    private static final int LONGEST_REQUEST = 1000;

    private Shout() {}

    public static void main(String[] arguments) throws IOException {
        switch (String.join(" ", arguments)) {
            case "lab" -> inALab();
            case "live" -> live();
            default -> {
                System.err.println("say lab or live");
                System.exit(2);
            }
        }
    }

    static void serve(NetworkStack stack, StreamServerSocket server) throws IOException {
        while (true) {
            StreamSocket socket = server.accept();
            stack.threads().start(() -> {
                try (socket) {
                    String request = new String(socket.input().readNBytes(LONGEST_REQUEST), UTF_8);
                    socket.output().write(request.toUpperCase(Locale.ROOT).getBytes(UTF_8));
                }
            });
        }
    }

    static String ask(NetworkStack stack) throws IOException {
        long start = stack.threads().nanoTime();
        try (StreamSocket socket = StreamSocket.connect(stack, "tcp", "10.0.0.2:7", Duration.ofMinutes(1))) {
            socket.output().write("hello".getBytes(UTF_8));
            socket.shutdownOutput();
            String reply = new String(socket.input().readAllBytes(), UTF_8);
            return reply + " after " + (stack.threads().nanoTime() - start) / 1_000_000 + " ms";
        }
    }

    static void inALab() {
        try (Lab lab = Lab.load(Path.of("lab.yaml"))) {
            lab.launch("b", stack -> serve(stack, StreamServerSocket.listen(stack, "tcp", 7)));
            System.out.println(lab.submit("a", Shout::ask).join());
        }
    }

    static void live() throws IOException {
        try (LiveStack a = LiveStack.start(Path.of("a.yaml"));
                LiveStack b = LiveStack.start(Path.of("b.yaml"))) {
            StreamServerSocket server = StreamServerSocket.listen(b.stack(), "tcp", 7);
            b.stack().threads().start(() -> serve(b.stack(), server));
            System.out.println(ask(a.stack()));
        }
    }
}
