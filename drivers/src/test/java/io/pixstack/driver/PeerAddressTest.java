package io.pixstack.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.util.NetUtil;
import io.pixstack.api.Event;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.DeviceException;
import io.pixstack.sim.kit.TestStack;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PeerAddressTest {
    private static final InetSocketAddress LOCAL = new InetSocketAddress(NetUtil.LOCALHOST4, 5000);

    private final TestStack test = new TestStack();
    private final Map<String, String> hosts = new HashMap<>();
    private final HostNames names = new HostNames(this::lookUp, Runnable::run);
    private int changes;

    @Test
    void aNameIsRetriedUntilKnownFollowedWhenItMovesAndKeptWhenTheServiceFails() {
        PeerAddress peer = open("hill:5001");
        test.advance(PeerAddress.RETRY.multipliedBy(3));
        assertThat(peer.current()).isNull();
        assertThat(test.events())
                .singleElement()
                .extracting(Event::text)
                .asString()
                .contains("hill:5001", "not known");

        hosts.put("hill", "192.0.2.1");
        test.advance(PeerAddress.RETRY);
        assertThat(peer.current()).isEqualTo(new InetSocketAddress("192.0.2.1", 5001));

        hosts.put("hill", "192.0.2.2");
        test.advance(PeerAddress.REFRESH);
        hosts.clear();
        test.advance(PeerAddress.REFRESH);
        assertThat(peer.current()).isEqualTo(new InetSocketAddress("192.0.2.2", 5001));

        peer.close();
        hosts.put("hill", "192.0.2.3");
        test.advance(PeerAddress.REFRESH);
        assertThat(changes).isEqualTo(2);
    }

    @Test
    void aWildcardPeerIsOnThisMachine() {
        assertThat(open("0.0.0.0:5001").current()).isEqualTo(new InetSocketAddress(NetUtil.LOCALHOST4, 5001));
    }

    @Test
    void anUnknownNameCannotBeListenedOn() {
        assertThatThrownBy(() -> names.local(HostPort.parse("hill:5000")))
                .isInstanceOf(DeviceException.class)
                .hasMessageContainingAll("hill:5000", "not known");
    }

    private PeerAddress open(String name) {
        PeerAddress peer = new PeerAddress(test.context(), names, HostPort.parse(name), LOCAL, () -> changes++);
        peer.awaitFirstAnswer();
        return peer;
    }

    private InetAddress[] lookUp(String host) throws UnknownHostException {
        if (!hosts.containsKey(host)) {
            throw new UnknownHostException(host);
        }
        return InetAddress.getAllByName(hosts.get(host));
    }
}
