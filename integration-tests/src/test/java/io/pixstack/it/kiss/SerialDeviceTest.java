package io.pixstack.it.kiss;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Context;
import io.pixstack.api.Environment;
import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.Driver;
import io.pixstack.ax25.KISSProtocol;
import io.pixstack.it.Peers;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestStack;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The serial driver on real pseudo-terminals. Its timers run in virtual time, so back-off costs no waiting. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SerialDeviceTest implements DeviceListener {
    private final TestStack test = new TestStack();
    private final StringBuilder received = new StringBuilder();
    private boolean carrier;
    private Device device;
    private Path link;

    @BeforeEach
    void chooseLink(@TempDir Path folder) {
        link = folder.resolve("tnc");
    }

    @AfterEach
    void close() {
        if (device != null) {
            device.close();
        }
    }

    @Override
    public void received(int peer, Message bytes) {
        received.append(bytes);
    }

    @Override
    public void carrierChanged(boolean up) {
        carrier = up;
    }

    private void open(Path path) {
        open(path, Options.NONE.with(KISSProtocol.RTS_CTS, true));
    }

    /** Opens the driver that a KISS layer would, but with this test in the layer's place. */
    private void open(Path path, Options more) {
        List<Driver> drivers = new ArrayList<>();
        TestStack scratch = new TestStack(new VirtualTime(), 1, simulated -> (Environment) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Environment.class}, (proxy, method, given) -> {
                    if (method.getName().equals("openDevice")) {
                        drivers.add((Driver) given[2]);
                    }
                    return method.invoke(simulated, given);
                }));
        var unused = new KISSProtocol(
                scratch.context(),
                more.with(KISSProtocol.SERIAL, path.toString()).with(KISSProtocol.SPEED, 115_200));
        Context context = test.context().forLayer("kiss");
        device = drivers.get(0).open(context, context::execute, this);
    }

    private void await(BooleanSupplier condition) throws InterruptedException {
        while (!test.time().advanceUntil(condition, Duration.ofMillis(200))) {
            Thread.sleep(1);
        }
    }

    private List<String> told() {
        return test.events().stream().map(Event::text).toList();
    }

    private static long serialThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("serial "))
                .count();
    }

    private static long openTerminals() throws IOException {
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            return descriptors.filter(SerialDeviceTest::isTerminal).count();
        }
    }

    private static boolean isTerminal(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).startsWith("/dev/pts");
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }

    @Test
    void carriesEveryByteValueBothWays() throws Exception {
        String all = IntStream.range(0, 256).mapToObj("%02x"::formatted).collect(Collectors.joining());
        try (PseudoTNC tnc = new PseudoTNC(link)) {
            open(link);
            await(() -> carrier);

            device.send(Device.ONLY_PEER, Message.of(HexFormat.of().parseHex(all)));
            tnc.write(all);
            await(() -> received.length() >= all.length());

            assertThat(tnc.read(256)).isEqualTo(all);
            assertThat(received).hasToString(all);
            assertThat(told()).isEmpty();
        }
    }

    @Test
    void discardsWhatWasHeardBeforeItOpened() throws Exception {
        try (PseudoTNC tnc = new PseudoTNC(link);
                InputStream terminal = new FileInputStream(link.toFile())) {
            tnc.write("c00001c0");
            while (terminal.available() < 4) {
                Thread.sleep(5);
            }
            open(link);
            await(() -> carrier);

            tnc.write("c00002c0");
            await(() -> received.length() >= 8);

            assertThat(received).hasToString("c00002c0");
        }
    }

    @Test
    void followsATNCThatComesAndGoesAndLeaksNothing() throws Exception {
        Peers.require(Files.isDirectory(Path.of("/proc/self/fd")), "this system does not list open files in /proc");
        long terminalsBefore = openTerminals();
        open(link);
        await(() -> !told().isEmpty());
        assertThat(told().get(0)).contains(link + " does not exist; plug it in");

        for (int visit = 0; visit < 25; visit++) {
            try (PseudoTNC tnc = new PseudoTNC(link)) {
                await(() -> carrier);
                device.send(Device.ONLY_PEER, Message.allocate(1).setU8(0, visit));
                assertThat(tnc.read(1)).isEqualTo("%02x".formatted(visit));
            }
            await(() -> !carrier);
        }
        device.close();

        await(() -> serialThreads() == 0);
        assertThat(openTerminals()).isEqualTo(terminalsBefore);
    }

    @Test
    void closingSendsWhatIsWaitingAndFreesThePort() throws Exception {
        try (PseudoTNC tnc = new PseudoTNC(link)) {
            open(link);
            await(() -> carrier);

            for (int frame = 0; frame < 20; frame++) {
                device.send(Device.ONLY_PEER, Message.allocate(1000).setU8(999, 0xc0));
            }
            device.close();

            assertThat(serialThreads()).isZero();
            assertThat(tnc.read(20_000)).isEqualTo(("00".repeat(999) + "c0").repeat(20));
        }
    }

    @Test
    @SuppressWarnings("try") // this TNC only has to exist
    void aTNCThatStopsReadingBlocksNeitherTheStackNorClosing() throws Exception {
        try (PseudoTNC unread = new PseudoTNC(link)) {
            open(link);
            await(() -> carrier);

            for (int frame = 0; frame < 400; frame++) {
                device.send(Device.ONLY_PEER, Message.allocate(4000));
            }
            device.close();

            assertThat(test.drops()).containsOnlyKeys("kiss.tnc-not-reading");
            assertThat(told()).singleElement().asString().contains("check that its cable carries CTS");
            await(() -> serialThreads() == 0);
        }
    }

    @Test
    void aMissingPathIsNotTakenForTheDeviceOfTheSameName() throws Exception {
        open(link.resolveSibling("ptmx"));

        await(() -> carrier || !told().isEmpty());

        assertThat(told()).singleElement().asString().contains("does not exist");
    }

    @Test
    void aPlainFileIsLeftAlone() throws Exception {
        Files.writeString(link, "notes");
        open(link);

        await(() -> carrier || !told().isEmpty());

        assertThat(told()).singleElement().asString().contains("is not a serial port");
        assertThat(link).hasContent("notes");
    }

    @Test
    @SuppressWarnings("try") // this TNC only has to exist
    void aPortInUseIsTakenOnceItIsFree() throws Exception {
        try (PseudoTNC shared = new PseudoTNC(link)) {
            open(link);
            await(() -> carrier);
            Device first = device;
            carrier = false;

            open(link);
            await(() -> !told().isEmpty());
            first.close();
            await(() -> carrier);

            assertThat(told()).hasSize(2).first().asString().contains("stop any other program that is using it");
        }
    }

    @Test
    void theLastWordsFollowAFrameThatOutlastsTheGrace() throws Exception {
        try (PseudoTNC tnc = new PseudoTNC(link)) {
            open(link, Options.NONE.with(KISSProtocol.SHUTDOWN, "BYE"));
            await(() -> carrier);
            // More than the pipes hold, so the write lasts until the test reads.
            device.send(Device.ONLY_PEER, Message.allocate(400_000));
            CompletableFuture<String> read = CompletableFuture.supplyAsync(
                    () -> {
                        try {
                            return tnc.read(400_003);
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                    },
                    CompletableFuture.delayedExecutor(1500, TimeUnit.MILLISECONDS));

            device.close();

            assertThat(read.get().substring(799_998)).isEqualTo("00425945");
        }
    }
}
