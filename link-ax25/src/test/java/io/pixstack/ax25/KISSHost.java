package io.pixstack.ax25;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.sim.kit.TestDevice;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A KISS layer whose TNC the test plays. */
final class KISSHost {
    static final Options OVER_TCP = Options.NONE.with(KISSProtocol.TCP, new HostPort("127.0.0.1", 8001));

    final TestStack test = new TestStack();
    final List<Message> received = new ArrayList<>();
    final KISSProtocol kiss;
    final TestDevice tnc;

    KISSHost(Options options) {
        kiss = new KISSProtocol(test.context(), options);
        kiss.xOpenEnable(0, (ends, frame) -> received.add(frame.copy()));
        tnc = test.devices().get(0);
    }

    static KISSHost connected(Options options) {
        KISSHost host = new KISSHost(options);
        host.tnc.setCarrier(true);
        return host;
    }

    void push(Message frame) {
        kiss.xOpen(Participants.NONE).xPush(frame);
    }

    void read(String hex) {
        tnc.inject(Device.ONLY_PEER, Hex.message(hex));
    }

    /** Returns each write to the TNC since the last call. */
    List<String> written() {
        return tnc.takeSent().stream().map(sent -> sent.frame().toString()).toList();
    }

    List<String> frames() {
        return received.stream().map(Message::toString).toList();
    }

    void run(long millis) {
        test.advance(Duration.ofMillis(millis));
    }
}
