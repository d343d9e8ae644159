package io.pixstack.ax25.connected;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.ax25.AX25DSRModule;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.KISSProtocol;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Media;
import io.pixstack.sim.media.MediumObserver;
import io.pixstack.sim.media.Port;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Stations with simulated TNCs, in virtual time. */
final class Air {
    static final Duration PATIENCE = Duration.ofHours(12);

    final VirtualTime time = new VirtualTime();
    final Random random;

    /** The chance that a TNC sends a frame twice. */
    double duplication;

    int frames;

    private final long airRate;
    private final Media media;

    Air(long seed, long airRate) {
        this.airRate = airRate;
        random = new Random(seed);
        media = new Media(time, seed, new MediumObserver() {
            @Override
            public void transmitted(Port sender, Message frame, Duration length) {
                frames++;
            }
        });
    }

    static Options version(String version) {
        return Options.NONE.with(
                ConnectedOptions.FEATURE, Optional.of(Options.NONE.with(ConnectedOptions.VERSION, version)));
    }

    Station plain(String callsign, Options ax25) {
        return new Station(callsign, ax25, Optional.empty());
    }

    Station mesh(String callsign) {
        return mesh(callsign, Options.NONE);
    }

    Station mesh(String callsign, Options dsr) {
        return new Station(callsign, Options.NONE, Optional.of(dsr));
    }

    /** Lets some stations all hear each other. */
    void link(double loss, Station... stations) {
        media.link(Stream.of(stations).map(Station::port).toList(), LinkQuality.PERFECT.withLoss(loss));
    }

    /** Lets each station hear the next. */
    void line(double loss, Station... stations) {
        for (int i = 1; i < stations.length; i++) {
            link(loss, stations[i - 1], stations[i]);
        }
    }

    void setCut(Station one, Station other, boolean cut) {
        media.setCut(one.port(), other.port(), cut);
    }

    /** Returns how long it took for a condition to hold. */
    Duration await(BooleanSupplier condition, Object state) {
        long start = time.nanoTime();
        if (!time.advanceUntil(condition, PATIENCE)) {
            throw new AssertionError("waited in vain: " + state);
        }
        return Duration.ofNanos(time.nanoTime() - start);
    }

    final class Station {
        final Callsign callsign;
        private final Options options;
        private final Optional<Options> dsr;
        private Consumer<Station> setUp = station -> {};
        NetworkStack stack;
        AX25Protocol ax25;

        Station(String callsign, Options options, Optional<Options> dsr) {
            this.callsign = Callsign.parse(callsign);
            this.options = options;
            this.dsr = dsr;
            start();
        }

        ConnectedMode links() {
            return ax25.xControl(ConnectedMode.OF_INTERFACE).orElseThrow();
        }

        long count(String counter) {
            return stack.counters().stream()
                    .filter(each -> (each.scope().layer() + "." + each.name()).equals(counter))
                    .mapToLong(each -> each.value())
                    .sum();
        }

        /** Runs a task now, and after each restart. */
        void atStart(Consumer<Station> task) {
            setUp = task;
            task.accept(this);
        }

        /** Cuts the power, so that no goodbye gets out. */
        void stop() {
            port().powerOff();
            stack.close();
        }

        void start() {
            String name = callsign.toString();
            stack = new NetworkStack(
                    name,
                    new SimulatedEnvironment(time, random.nextLong())
                            .setDevices((context, spec, listener) ->
                                    duplicating(media.devicesOf(name).open(context, spec, listener))));
            Context context = stack.context().forInterface("radio");
            KISSProtocol kiss = new KISSProtocol(
                    context,
                    Options.NONE
                            .with(KISSProtocol.TCP, new HostPort("127.0.0.1", 8001))
                            .with(KISSProtocol.AIR_RATE, airRate));
            ax25 = new AX25Protocol(context, kiss, options.with(AX25Protocol.CALLSIGN, callsign));
            dsr.ifPresent(given -> ax25.xControl(AX25Protocol.SET_DSR_MODULE.with(new AX25DSRModule(ax25, given))));
            stack.addInterface("radio", null, List.of(kiss, ax25));
            setUp.accept(this);
            time.advance(Duration.ofMillis(100));
        }

        private Port port() {
            return media.portsOf(callsign.toString()).get(0);
        }

        private Device duplicating(Device tnc) {
            return new Device() {
                @Override
                public void send(int peer, Message frame) {
                    if (random.nextDouble() < duplication) {
                        tnc.send(peer, frame.copy());
                    }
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
}
