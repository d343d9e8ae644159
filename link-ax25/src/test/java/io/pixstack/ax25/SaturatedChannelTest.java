package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Media;
import io.pixstack.sim.media.MediumObserver;
import io.pixstack.sim.media.Port;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stations with more to send than a simulated channel carries, and what their TNCs then hold. */
class SaturatedChannelTest {
    private static final int FRAME = 272;
    private static final Duration RUN = Duration.ofMinutes(15);

    private final VirtualTime time = new VirtualTime();
    private final Map<String, Integer> held = new HashMap<>();
    private int mostHeld;
    private Duration airtime = Duration.ZERO;

    /** A TNC that echoes a frame has let go of it when its bits are out, without waiting for the tail. */
    private Optional<Duration> untilEcho = Optional.empty();

    private final Media media = new Media(time, 1, new MediumObserver() {
        @Override
        public void transmitted(Port sender, Message frame, Duration length) {
            airtime = airtime.plus(length);
            time.schedule(untilEcho.orElse(length), () -> held.merge(sender.node(), -FRAME, Integer::sum));
        }
    });

    @ParameterizedTest
    @CsvSource({
        // stations, air rate, buffer, ackmode, the least share of the time that is spent sending
        "1, 1200, 300, false, 0.35",
        "1, 1200, 1024, false, 0.70",
        "1, 9600, 1024, false, 0.25",
        "1, 9600, 4096, false, 0.70",
        "3, 1200, 300, false, 0.45",
        "3, 1200, 1024, false, 0.70",
        "3, 9600, 600, false, 0.25",
        "1, 1200, 300, true, 0.80",
        "1, 1200, 1024, true, 0.80",
        "1, 9600, 1024, true, 0.70",
        "1, 9600, 4096, true, 0.70",
        "3, 1200, 300, true, 0.80",
        "3, 9600, 600, true, 0.70"
    })
    void theBufferNeverOverrunsAndTheChannelIsUsed(
            int stations, long airRate, int buffer, boolean ackMode, double leastShare) {
        Options options = KISSHost.OVER_TCP
                .with(KISSProtocol.AIR_RATE, airRate)
                .with(KISSProtocol.BUFFER, buffer)
                .with(KISSProtocol.ACKMODE, ackMode);
        if (ackMode) {
            untilEcho = Optional.of(Duration.ofSeconds((FRAME + 4) * 8).dividedBy(airRate));
        }
        List<Port> ports = new ArrayList<>();
        for (int i = 0; i <= stations; i++) {
            KISSProtocol kiss = station("s" + i, options);
            ports.addAll(media.portsOf("s" + i));
            if (i > 0) {
                keepBusy(kiss.xOpen(Participants.NONE));
            }
        }
        media.link(ports, LinkQuality.PERFECT);

        time.advance(RUN);

        System.out.printf(
                "%d stations, %d bit/s, buffer %d, ackmode %b: %.1f%% of the time on the air%n",
                stations, airRate, buffer, ackMode, 100.0 * airtime.toMillis() / RUN.toMillis());
        assertThat(mostHeld).isBetween(FRAME, buffer);
        assertThat(airtime.toMillis() / (double) RUN.toMillis()).isGreaterThan(leastShare);
    }

    private void keepBusy(Session session) {
        session.xPush(Message.allocate(FRAME));
        time.schedule(Duration.ofMillis(250), () -> keepBusy(session));
    }

    private KISSProtocol station(String name, Options options) {
        SimulatedEnvironment environment = new SimulatedEnvironment(time, 1)
                .setDevices((context, spec, listener) ->
                        counting(name, media.devicesOf(name).open(context, spec, listener)));
        return new KISSProtocol(new NetworkStack(name, environment).context(), options);
    }

    private Device counting(String name, Device tnc) {
        return new Device() {
            @Override
            public void send(int peer, Message frame) {
                mostHeld = Math.max(mostHeld, held.merge(name, FRAME, Integer::sum));
                tnc.send(peer, frame);
            }

            @Override
            public <R> Optional<R> xControl(Control<R> control) {
                return tnc.xControl(control);
            }

            @Override
            public void close() {
                tnc.close();
            }
        };
    }
}
