package io.pixstack.sim.internal.media;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestStack;
import io.pixstack.sim.media.Loss;
import io.pixstack.sim.media.Media;
import io.pixstack.sim.media.MediumObserver;
import io.pixstack.sim.media.Port;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Bare devices on simulated media, with a record of all that happens. */
final class Bench implements MediumObserver {
    /** What a device was handed. */
    record Arrival(Duration at, int peer, Message data) {}

    /** One device and its host. */
    final class Station implements DeviceListener {
        final List<Arrival> arrivals = new ArrayList<>();
        final Device device;
        final Port port;
        boolean carrier;

        Station(String name, DeviceSpec spec) {
            Context context = new TestStack(time, 1).context().forInterface("x");
            device = media.devicesOf(name).open(context, spec, this);
            port = media.portsOf(name).get(0);
        }

        @Override
        public void received(int peer, Message frame) {
            arrivals.add(new Arrival(time.elapsed(), peer, frame.copy()));
            frame.setU8(0, 0xff);
        }

        @Override
        public void carrierChanged(boolean up) {
            carrier = up;
        }

        Station write(String hex) {
            return write(Message.of(HexFormat.of().parseHex(hex.replace(" ", ""))));
        }

        Station write(Message data) {
            device.send(Device.ONLY_PEER, data);
            return this;
        }

        Station sendFrame(int length) {
            return write(KISSStream.wrap(0, Message.allocate(length)));
        }

        /** Makes a radio key up as soon as it finds the channel clear. */
        Station eager() {
            return write("c0 02 ff c0 03 00 c0");
        }

        List<String> received() {
            return arrivals.stream().map(arrival -> arrival.data().toString()).toList();
        }
    }

    final VirtualTime time = new VirtualTime();
    final Media media = new Media(time, 1, this);
    final List<String> losses = new ArrayList<>();
    final List<Duration> airtimes = new ArrayList<>();
    final List<Long> occupiedMicros = new ArrayList<>();
    final List<Priority> priorities = new ArrayList<>();

    Station radio(String name) {
        return radio(name, 1200, 0);
    }

    Station radio(String name, int airRate, int port) {
        return new Station(name, new DeviceSpec.TNC("tnc", airRate, port));
    }

    Station wire(String name) {
        return new Station(name, new DeviceSpec.Wire("wire"));
    }

    Station socket(String name, String local, String... peers) {
        return new Station(
                name,
                new DeviceSpec.Datagram(
                        HostPort.parse(local),
                        Stream.of(peers).map(HostPort::parse).toList()));
    }

    void link(Station... stations) {
        link(LinkQuality.PERFECT, stations);
    }

    void link(LinkQuality quality, Station... stations) {
        media.link(Stream.of(stations).map(station -> station.port).toList(), quality);
    }

    void run(long millis) {
        time.advance(Duration.ofMillis(millis));
    }

    @Override
    public void transmitted(Port sender, Message frame, Duration airtime) {
        airtimes.add(airtime);
        priorities.add(frame.priority());
    }

    @Override
    public void occupied(Port sender, Duration airtime) {
        occupiedMicros.add(airtime.toNanos() / 1000);
    }

    @Override
    public void lost(Port at, Message frame, Loss reason) {
        losses.add(at.node() + " " + reason);
    }
}
