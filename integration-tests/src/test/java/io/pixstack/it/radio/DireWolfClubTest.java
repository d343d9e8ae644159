package io.pixstack.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import io.pixstack.it.RadioBench;
import io.pixstack.it.report.Browser;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/**
 * A club's first evening, on real modems and in a real browser. {@code -Dpixstack.baud=1200} slows the air. The pages'
 * pictures are left in {@code target}.
 */
class DireWolfClubTest {
    private static final int BAUD = Integer.getInteger("pixstack.baud", 9600);
    private static final Duration PATIENCE = Duration.ofMinutes(10);
    private static final int DESKTOP = 1400;
    private static final String TEXT = "Net at 19:30? <b>Bring tea</b> & 73";

    @TempDir
    Path folder;

    private final List<Child> tunnels = new ArrayList<>();

    @AfterEach
    void closeTheTunnels() {
        tunnels.forEach(Child::close);
    }

    @Test
    void stationsMadeByInitListEachOtherAndAMessageCrossesTwoHopsFromPageToPage() throws IOException {
        Peers.require("socat", "socat");
        try (RadioBench bench = new RadioBench(BAUD, "A:B", "B:C");
                Browser browser = new Browser()) {
            URI a = station(bench, "N0AAA", bench.tcp("A"));
            URI b = station(bench, "N0BBB", bench.pseudoTerminal("B"));
            URI c = station(bench, "N0CCC-7", bench.tcp("C"));
            long start = System.nanoTime();

            awaitStations(browser, b, "N0AAA", "N0CCC-7");
            awaitStations(browser, c, "N0AAA", "N0BBB");
            awaitStations(browser, a, "N0BBB", "N0CCC-7");
            assertThat(browser.text("#stations")).contains("2 hops");
            long listed = System.nanoTime();

            browser.click("#new-conversation");
            browser.press("n0ccc-7" + Keys.TAB + TEXT + Keys.ENTER);
            browser.awaitText("#thread .state", "delivered", PATIENCE);
            System.out.printf(
                    "listed after %d s, and delivered %d s later%n",
                    Duration.ofNanos(listed - start).toSeconds(),
                    Duration.ofNanos(System.nanoTime() - listed).toSeconds());
            browser.screenshot(Path.of("target", "club-desktop.png"));

            browser.open(c, Browser.PHONE);
            browser.awaitText("#thread .inbox .words", TEXT, PATIENCE);
            assertThat(browser.count("#thread .message")).isOne();
            assertThat(browser.text("#peer")).contains("N0AAA");
            browser.screenshot(Path.of("target", "club-phone.png"));
            assertThat(browser.complaints()).isEmpty();
        }
    }

    private URI station(RadioBench bench, String callsign, String tnc) {
        Path file = folder.resolve(callsign + ".yaml");
        Child.Result made = Child.run(
                PATIENCE, Project.pixstack("init", file, "--callsign", callsign, "--tnc", tnc, "--air-rate", BAUD));
        assertThat(made.status()).as(made.output()).isZero();

        List<String> run = Stream.concat(
                        Stream.of("env", "STATE_DIRECTORY=" + folder),
                        Project.pixstack("run", file, "--web", 0, "--no-socket").stream())
                .toList();
        String port =
                bench.start(run).await("http://127.0.0.1:(\\d+)/", PATIENCE).group(1);
        return tunnel(bench, folder.resolve(callsign + ".sock"), port);
    }

    /** Brings a port of the bench's namespace to the browser's. */
    private URI tunnel(RadioBench bench, Path socket, String port) {
        bench.start(List.of("socat", "-d", "-d", "UNIX-LISTEN:" + socket + ",fork", "TCP:127.0.0.1:" + port))
                .await("listening on", PATIENCE);
        Child outside =
                new Child(List.of("socat", "-d", "-d", "TCP-LISTEN:0,bind=127.0.0.1,fork", "UNIX-CONNECT:" + socket));
        tunnels.add(outside);
        return URI.create("http://"
                + outside.await("listening on .*(127.0.0.1:\\d+)", PATIENCE).group(1) + "/");
    }

    private static void awaitStations(Browser browser, URI page, String... callsigns) {
        browser.open(page, DESKTOP);
        for (String callsign : callsigns) {
            browser.awaitText("#stations", callsign, PATIENCE);
        }
    }
}
