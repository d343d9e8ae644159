package io.pixstack.it.kiss;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Peers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** A pseudo-terminal behind a symbolic link, whose other end the test holds through socat. */
final class PseudoTNC implements AutoCloseable {
    private final Process socat;

    PseudoTNC(Path link) throws IOException, InterruptedException {
        socat = new ProcessBuilder(Peers.require("socat", "socat").toString(), "PTY,rawer,link=" + link, "STDIO")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        while (!Files.exists(link)) {
            assertThat(socat.isAlive()).as("socat is running").isTrue();
            Thread.sleep(5);
        }
    }

    void write(String hex) throws IOException {
        socat.getOutputStream().write(HexFormat.of().parseHex(hex));
        socat.getOutputStream().flush();
    }

    String read(int length) throws IOException {
        return HexFormat.of().formatHex(socat.getInputStream().readNBytes(length));
    }

    /** Pulls the plug. */
    @Override
    public void close() throws IOException {
        socat.getOutputStream().close();
        socat.destroy();
        socat.onExit().join();
    }
}
