package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.PIDClaim;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.sim.kit.TestDevice;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PIDClaimTest {
    private static final PIDClaim CHAT = PIDClaim.of("chat", 0x88b7, 0xd5);
    private static final Callsign A = Callsign.parse("N0AAA");
    private static final Callsign B = Callsign.parse("N0BBB");
    private static final Map<Callsign, HostPort> PEERS = new TreeMap<>(
            Map.of(B, HostPort.parse("127.0.0.1:10094"), Callsign.parse("N0CCC"), HostPort.parse("127.0.0.1:10095")));

    private final TestStack test = new TestStack();
    private final AX25Protocol ax25 = new AX25Protocol(
            test.context(),
            new AXUDPProtocol(
                    test.context(),
                    Options.NONE
                            .with(AXUDPProtocol.LISTEN, HostPort.parse("127.0.0.1:10093"))
                            .with(AXUDPProtocol.NEIGHBORS, new AXUDPNeighbors(List.of(), PEERS))),
            Options.NONE.with(AX25Protocol.CALLSIGN, A));
    private final TestDevice device = test.devices().get(0);

    @Test
    void aProtocolHasANumberOnceItHasClaimedOne() {
        assertThat(ax25.xControl(Controls.PROTOCOL_NUMBER.with(CHAT.etherType())))
                .isEmpty();

        assertThat(CHAT.numberOn(ax25)).contains(0xd5);

        assertThat(ax25.xControl(Controls.PROTOCOL_NUMBER.with(CHAT.etherType())))
                .contains(0xd5);
        assertThat(CHAT.numberOn(ax25)).contains(0xd5);
    }

    @Test
    void theExperimentalEtherTypeNeedsNoClaim() {
        assertThat(ax25.xControl(Controls.PROTOCOL_NUMBER.with(0x88b5))).contains(0xc8);
    }

    @Test
    void aLinkWithEtherTypesIgnoresThePID() {
        TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE).handle(Controls.PROTOCOL_NUMBER, type -> type);

        assertThat(CHAT.numberOn(link)).contains(0x88b7);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0x88b8 | 0xd5 | PID 0xD5, because it belongs to chat; give mail another PID",
                "0x88b8 | 0xcc | PID 0xCC, because it belongs to IP; give mail another PID",
                "0x88b8 | 0xc9 | PID 0xC9, because it belongs to DSR; give mail another PID",
                "0x88b8 | 0x3b | PID 0x3B, because it belongs to DSR; give mail another PID",
                "0x88b7 | 0xd6 | PID 0xD6, because its EtherType 0x88B7 belongs to chat; give mail another EtherType"
            })
    void aClashNamesBothProtocolsAndLeavesTheFirstClaim(int etherType, int pid, String message) {
        CHAT.numberOn(ax25);

        assertThatThrownBy(() -> PIDClaim.of("mail", etherType, pid).numberOn(ax25))
                .isInstanceOf(BadInputException.class)
                .hasMessage("mail cannot have the AX.25 " + message + ", or leave it out");
        assertThat(CHAT.numberOn(ax25)).contains(0xd5);
    }

    @Test
    void overAXUDPAUnicastGoesToItsAddresseeAlone() {
        assertThat(peersThatGetAUnicastOf(CHAT)).containsExactly(0);
    }

    @Test
    void overAXUDPAUnicastThatIsToBeOverheardGoesToEveryPeer() {
        assertThat(peersThatGetAUnicastOf(CHAT.withOverhearing())).containsExactly(0, 1);
    }

    @Test
    void aMeshThatHasTheSamePIDStillReachesEveryPeer() {
        Options options = Options.NONE.with(AX25DSRModule.PID, CHAT.pid());
        AX25DSRModule dsr = new AX25DSRModule(ax25, options);
        ax25.xControl(AX25Protocol.SET_DSR_MODULE.with(dsr));
        device.setCarrier(true);
        CHAT.numberOn(ax25);

        ax25.transmit(AX25Header.ui(B, A, List.of(), CHAT.pid()), Message.allocate(8));

        assertThat(device.takeSent()).map(TestDevice.Sent::peer).containsExactly(0, 1);
    }

    private List<Integer> peersThatGetAUnicastOf(PIDClaim claim) {
        device.setCarrier(true);
        ax25.xOpen(new Participants<>(A, B, claim.numberOn(ax25).orElseThrow())).xPush(Message.allocate(8));
        return device.takeSent().stream().map(TestDevice.Sent::peer).toList();
    }
}
