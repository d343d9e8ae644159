package io.pixstack.it.connected;

import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import io.pixstack.it.RadioBench;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One case's part of a bench: an interface of the node, and a peer's modem that no other case can hear. */
final class Channel implements AutoCloseable {
    static final int AGW_PORT = 8000;

    /** The default buffers of gensio's KISS are too small for a full frame with its addresses. */
    private static final String GENSIO_KISS = "kiss(txdelay=300,readbuf=512,writebuf=512)";

    final RadioBench bench;
    /** The AGW radio port. */
    final int number;

    private final Path folder;
    private final boolean digipeated;
    private final List<AGWClient> clients = new ArrayList<>();

    Channel(RadioBench bench, Path folder, int number, boolean digipeated) {
        this.bench = bench;
        this.folder = folder;
        this.number = number;
        this.digipeated = digipeated;
    }

    /** Who hears whom: our modem is A, the peer's is B, and a digipeater is D. */
    static List<String> pairs(int number, boolean digipeated) {
        return digipeated
                ? List.of("A%1$d:D%1$d".formatted(number), "D%1$d:B%1$d".formatted(number))
                : List.of("A%1$d:B%1$d".formatted(number));
    }

    /** The callsign of a client of our node. */
    static String clientCall(int number) {
        return "N%dUS-1".formatted(number);
    }

    String stationCall() {
        return "N%dNOD".formatted(number);
    }

    String peerCall() {
        return "N%dPE-12".formatted(number);
    }

    String ourModem() {
        return "A" + number;
    }

    String peerModem() {
        return "B" + number;
    }

    /** The address of the node's KISS server for this channel. */
    String kissServer() {
        return "127.0.0.1:" + (9000 + number);
    }

    List<String> path() {
        return digipeated ? List.of(bench.callsign("D" + number)) : List.of();
    }

    /** What our modem sent and heard. */
    ModemLog log() {
        return new ModemLog(Path.of(bench.log(ourModem())));
    }

    AGWClient ours() {
        return ours(clientCall(number));
    }

    AGWClient ours(String callsign) {
        return kept(new AGWClient(bench, folder, AGW_PORT, number, callsign));
    }

    AGWClient direWolf() {
        return kept(new AGWClient(bench, folder, bench.agwPort(peerModem()), 0, peerCall()));
    }

    /** The peer's modem, as gensio names it. A serial port is read at once, which a new TCP client is not. */
    String peerTNC() {
        return "serialdev(nouucplock)," + bench.pseudoTerminal(peerModem()) + ",115200,local";
    }

    /** Has gensio call a station and echo what it gets. */
    Child gensioCalls(String tnc, String from, String to, boolean extended) {
        return gensio("ax25(laddr=%1$s,addr=\"0,%2$s,%1$s\",extended=%3$d),%4$s,%5$s"
                .formatted(from, to, extended ? 1 : 0, GENSIO_KISS, tnc));
    }

    /** Has gensio take calls for the peer's callsign and echo what it gets. */
    void gensioListens(boolean extended) {
        gensio(
                        "--server",
                        "--printacc",
                        "--accepter",
                        "ax25(laddr=%s,extended=%d),conacc,%s,%s"
                                .formatted(peerCall(), extended ? 1 : 0, GENSIO_KISS, peerTNC()))
                .await("Done", AGWClient.PATIENCE);
    }

    @Override
    public void close() {
        clients.forEach(AGWClient::close);
    }

    private Child gensio(String... arguments) {
        List<String> command =
                new ArrayList<>(List.of(Peers.require("gensiot", "gensio-bin").toString(), "--input", "echo"));
        command.addAll(List.of(arguments));
        return bench.start(command);
    }

    private AGWClient kept(AGWClient client) {
        clients.add(client);
        return client;
    }
}
