package io.pixstack.benchmarks.radio;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.benchmarks.NodeProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The Winlink client, unchanged, at each end of a line of {@link AGWNode}s. It can reach nothing but loopback. */
record Pat(Path program, String version) {
    private static final Pattern VERSION = Pattern.compile("Pat v(\\d+)\\.(\\d+)\\S*");
    private static final int FIRST_MINOR_WITH_AGW = 14;
    private static final String ADVICE =
            "Pat 0.14 or later is needed. Install the package pat of Debian 13 or later, or a"
                    + " release from Pat's makers. Or unpack such a package with dpkg-deb -x, and name the program with --pat FILE";

    private static final String SENDER = "N0AAA";
    private static final String RECEIVER = "N0BBB";
    private static final String ATTACHMENT = "attachment.bin";
    private static final Duration OFF_AIR_LIMIT = Duration.ofSeconds(30);

    private static final String CONFIG = """
            {"mycall": "%s", "version_reporting_disabled": true, "connect_aliases": {},
             "ax25": {"engine": "agwpe", "beacon": {"every": 0}}, "agwpe": {"addr": "127.0.0.1:%d", "radio_port": 0}}
            """;

    /** Takes the given program, or else the one on the path, if it is recent enough. */
    static Pat find(@Nullable Path given) throws IOException {
        Stream<Path> candidates = given != null
                ? Stream.of(given)
                : Pattern.compile(File.pathSeparator)
                        .splitAsStream(System.getenv().getOrDefault("PATH", ""))
                        .flatMap(folder -> Stream.of(Path.of(folder, "pat-winlink"), Path.of(folder, "pat")));
        Path program = candidates
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst()
                .orElseThrow(() -> new IOException(
                        (given == null ? "Pat is not on the PATH. " : given + " is no program. ") + ADVICE))
                .toAbsolutePath();
        Process asked = new ProcessBuilder(program.toString(), "version")
                .redirectErrorStream(true)
                .start();
        asked.getOutputStream().close();
        Matcher version = VERSION.matcher(new String(asked.getInputStream().readAllBytes(), UTF_8));
        if (!version.find()) {
            throw new IOException(program + " is not Pat. " + ADVICE);
        }
        if (version.group(1).equals("0") && Integer.parseInt(version.group(2)) < FIRST_MINOR_WITH_AGW) {
            throw new IOException(version.group() + " has no AGW. " + ADVICE);
        }
        return new Pat(program, version.group());
    }

    /** Sends a message from peer to peer, checks its attachment, and returns how long {@code pat connect} ran. */
    double send(Bench bench, byte[] attachment, Duration limit) throws IOException, InterruptedException {
        Path sender = home(bench, SENDER, Channel.NEAR);
        Path receiver = home(bench, RECEIVER, bench.channel.far());
        Files.write(sender.resolve(ATTACHMENT), attachment);
        Files.writeString(sender.resolve("body"), "A file is attached.\n");
        finish(run(
                bench, sender, "compose", "compose --p2p-only -s test -a " + ATTACHMENT + " " + RECEIVER + " <body"));
        run(bench, receiver, "listen", "--listen ax25 http --addr 127.0.0.1:8080")
                .await("AGWPE TNC .* initialized");

        long start = System.nanoTime();
        NodeProcess connect = run(bench, sender, "connect", "connect ax25+agwpe:///" + RECEIVER);
        if (!connect.endsWithin(limit)) {
            return Samples.UNFINISHED;
        }
        double seconds = Samples.since(start);
        finish(connect);

        finish(run(bench, receiver, "extract", "extract mailbox/" + RECEIVER + "/in/*.b2f"));
        if (!Arrays.equals(attachment, Files.readAllBytes(receiver.resolve(ATTACHMENT)))) {
            throw new IOException("Pat received other bytes than were sent");
        }
        return seconds;
    }

    private static Path home(Bench bench, String callsign, String station) throws IOException {
        Path home = Files.createDirectories(bench.scratch.resolve(callsign));
        Files.writeString(home.resolve("config.json"), CONFIG.formatted(callsign, AGWNode.port(bench, station)));
        return home;
    }

    /** An empty environment keeps Pat from the user's own settings and mail. */
    private NodeProcess run(Bench bench, Path home, String log, String arguments) throws IOException {
        String script = "cd \"$1\" && env -i HOME=\"$1\" \"$0\" --config config.json --mbox mailbox " + arguments
                + "; echo status $?";
        return bench.start("pat-" + log, Bench.MODEMS, "sh", "-c", script, program.toString(), home.toString());
    }

    private static void finish(NodeProcess pat) throws IOException, InterruptedException {
        if (!pat.endsWithin(OFF_AIR_LIMIT) || pat.linesWith("status 0$").isEmpty()) {
            List<String> lines =
                    pat.lines().stream().map(NodeProcess.Line::text).toList();
            throw new IOException("Pat failed: " + lines.subList(Math.max(0, lines.size() - 5), lines.size()));
        }
    }
}
