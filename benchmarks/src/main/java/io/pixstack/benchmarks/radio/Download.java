package io.pixstack.benchmarks.radio;

import io.pixstack.benchmarks.NodeProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;

/** {@code curl} at the near station, fetching from Python's HTTP server at the far one. */
final class Download {
    /** More than the channel carries within any trial. */
    private static final int ENDLESS_BYTES = 4 << 20;

    /** The ordinary HTTPServer would look up its own name first. */
    private static final String SERVER = """
            import http.server, os, socketserver, sys
            os.chdir(sys.argv[1])
            server = socketserver.TCPServer(('', int(sys.argv[2])), http.server.SimpleHTTPRequestHandler)
            print('serving', flush=True)
            server.serve_forever()
            """;

    /** The system's own, since one on root's path may be closed to other users. */
    private static final String PYTHON = "/usr/bin/python3";

    private final Path fetched;
    private final NodeProcess curl;

    private Download(Bench bench, Access access, byte[] file) throws IOException, InterruptedException {
        Path served = access.folder(bench, "www");
        Files.write(served.resolve("file"), file);
        String far = bench.channel.far();
        bench.start("http", far, access.command(PYTHON, "-c", SERVER, served.toString(), Access.HTTP_PORT))
                .await("serving");
        fetched = access.folder(bench, "downloads").resolve("file");
        curl = bench.start(
                "curl",
                Channel.NEAR,
                access.command(
                        "curl",
                        "-qfsSN",
                        "--noproxy",
                        "*",
                        "-o",
                        fetched.toString(),
                        "-w",
                        "exit %{exitcode} connect %{time_connect} first-byte %{time_starttransfer} total %{time_total}\\n",
                        "http://" + (access == Access.PORTS ? "127.0.0.1" : Mesh.address(bench, far)) + ":"
                                + Access.HTTP_PORT + "/file"));
    }

    /** Fetches a whole file, checks it, and returns curl's own measure of the time. */
    static double time(Bench bench, Access access, Content content, Duration limit)
            throws IOException, InterruptedException {
        byte[] file = content.bytes(bench.channel.fileBytes());
        Download download = new Download(bench, access, file);
        if (!download.curl.endsWithin(limit)) {
            return Samples.UNFINISHED;
        }
        String result = download.curl.await("^exit 0 ").text();
        if (!Arrays.equals(file, Files.readAllBytes(download.fetched))) {
            throw new IOException("curl fetched other bytes than were served");
        }
        return Double.parseDouble(result.substring(result.lastIndexOf(' ') + 1));
    }

    /** Starts a download that will not end, and returns when as much has come as {@link #time} fetches. */
    static Download underWay(Bench bench, Duration limit) throws IOException, InterruptedException {
        Download download = new Download(bench, Access.TUN, Content.RANDOM.bytes(ENDLESS_BYTES));
        long start = System.nanoTime();
        while (download.fetched.toFile().length() < bench.channel.fileBytes()) {
            download.requireRunning();
            if (Samples.since(start) > (double) limit.toSeconds()) {
                throw new IOException("the download did not get under way");
            }
            Thread.sleep(100);
        }
        return download;
    }

    /** Kills curl, which must not have ended by itself. */
    void abandon() throws IOException, InterruptedException {
        requireRunning();
        curl.close();
    }

    private void requireRunning() throws IOException, InterruptedException {
        if (curl.endsWithin(Duration.ofMillis(1))) {
            throw new IOException("curl ended early: "
                    + curl.lines().stream().map(NodeProcess.Line::text).toList());
        }
    }
}
