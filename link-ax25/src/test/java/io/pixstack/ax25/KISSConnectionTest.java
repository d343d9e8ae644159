package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KISSConnectionTest {
    @Test
    void leavesTheTNCsOwnSettingsAloneUnlessGivenOthers() {
        KISSHost host = KISSHost.connected(KISSHost.OVER_TCP);

        assertThat(host.written()).isEmpty();
        assertThat(LinkTiming.of(host.kiss))
                .isEqualTo(new LinkTiming(1200, 3, Duration.ofMillis(400), Duration.ofMillis(400), 1));
    }

    @Test
    void sendsTheStartupStringAndThenTheParametersOnEveryConnection() {
        KISSHost host = new KISSHost(KISSHost.OVER_TCP
                .with(KISSProtocol.STARTUP, "K\r\u00ff")
                .with(KISSProtocol.PORT, 1)
                .with(KISSProtocol.TXDELAY, 10)
                .with(KISSProtocol.PERSIST, 192)
                .with(KISSProtocol.SLOTTIME, 1)
                .with(KISSProtocol.TXTAIL, 2));

        for (int connection = 0; connection < 2; connection++) {
            host.tnc.setCarrier(true);
            host.push(Hex.message("41"));
            host.run(999);
            assertThat(host.written()).containsExactly("4b0dff");

            host.run(1);
            assertThat(host.written()).containsExactly("c0110ac0", "c012dbdcc0", "c01301c0", "c01402c0", "c01041c0");
            host.tnc.setCarrier(false);
        }
    }

    @Test
    void framesAreCountedDropsWhileTheTNCIsAway() {
        KISSHost host = new KISSHost(KISSHost.OVER_TCP);

        host.push(Hex.message("41"));
        host.tnc.setCarrier(true);

        assertThat(host.written()).isEmpty();
        assertThat(host.test.drops()).isEqualTo(Map.of("kiss.no-tnc", 1L));
    }

    @Test
    void closingClosesTheDeviceAndLeavesNoTimer() {
        KISSHost host = KISSHost.connected(KISSHost.OVER_TCP);
        host.push(Message.allocate(300));
        host.push(Message.allocate(300));

        host.kiss.close();

        assertThat(host.tnc.isClosed()).isTrue();
        assertThat(host.test.time().pendingTasks()).isZero();
    }

    @Test
    void needsExactlyOnePlaceForTheTNC() {
        assertThatThrownBy(() -> new KISSHost(Options.NONE))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("add 'serial: /dev/ttyUSB0' or 'tcp: 127.0.0.1:8001'");
        assertThatThrownBy(() -> new KISSHost(KISSHost.OVER_TCP.with(KISSProtocol.SERIAL, "/dev/ttyS0")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not both");
    }

    @Test
    void aSimulationLoadsNoDriver() throws Exception {
        List<String> loaded = new ArrayList<>();
        List<URL> path = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            path.add(Path.of(entry).toUri().toURL());
        }

        try (URLClassLoader fresh = new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                loaded.add(name);
                return super.findClass(name);
            }
        }) {
            ((Runnable) fresh.loadClass(BothKinds.class.getName())
                            .getConstructor()
                            .newInstance())
                    .run();
        }

        assertThat(loaded)
                .contains(KISSProtocol.class.getName())
                .noneMatch(name -> name.startsWith("com.fazecast") || name.startsWith("io.netty.channel"));
    }

    /** Sends a frame to a simulated TNC of each kind. */
    public static final class BothKinds implements Runnable {
        @Override
        public void run() {
            KISSHost.connected(KISSHost.OVER_TCP).push(Message.allocate(1));
            KISSHost.connected(Options.NONE.with(KISSProtocol.SERIAL, "tnc")).push(Message.allocate(1));
        }
    }

    @Test
    void aDelayWithNoStartupStringHoldsBackTheParameters() {
        KISSHost host = KISSHost.connected(KISSHost.OVER_TCP
                .with(KISSProtocol.STARTUP_DELAY, Duration.ofSeconds(3))
                .with(KISSProtocol.TXDELAY, 10));

        host.run(2999);
        assertThat(host.written()).isEmpty();
        host.run(1);
        assertThat(host.written()).containsExactly("c0010ac0");
    }

    @Test
    void aSecondPortTakesTheLinesOptionsFromTheFirstAndIsWarnedOfItsOwn() {
        Options serial = Options.NONE.with(KISSProtocol.SERIAL, "tnc");
        KISSHost host = new KISSHost(serial.with(KISSProtocol.SPEED, 1200));

        KISSProtocol second =
                new KISSProtocol(host.test.context().forInterface("b"), serial.with(KISSProtocol.PORT, 1));
        assertThat(LinkTiming.of(second)).isEqualTo(LinkTiming.of(host.kiss));
        assertThat(host.test.events()).isEmpty();

        new KISSProtocol(
                        host.test.context().forInterface("c"),
                        serial.with(KISSProtocol.PORT, 2).with(KISSProtocol.SPEED, 57_600))
                .close();
        assertThat(host.test.events()).singleElement().matches(event -> event.text()
                .contains("whose 'speed' holds for both"));
    }
}
