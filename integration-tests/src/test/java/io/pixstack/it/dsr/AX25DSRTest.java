package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.AX25DSRModule;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.Callsign;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSROptions;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The mesh with {@code arq: false}, which speaks as release 0.1.0 does. */
class AX25DSRTest extends AcknowledgementScenarios<Callsign> {
    AX25DSRTest() {
        super(new AX25Plug(false));
    }

    @Test
    void aRelayedFrameKeepsItsEndsAndNamesTheRelay() {
        Mesh<Callsign> mesh = mesh().line(1, 2, 3);
        Mesh.Parcel parcel = mesh.sendAndSettle(1, 3);

        Message relayed = mesh.frames.stream()
                .filter(frame ->
                        frame.from() == 2 && parcel.equals(frame.message().trace()))
                .findFirst()
                .orElseThrow()
                .message();

        String call = "9c6086829898";
        assertThat(relayed.toString())
                .matches(call + "e6" + call + "62" + call + "e5" + "03c9" // destination, source, relay; UI, PID
                        + "f0" + "3f" + "000f" + "...." // next header, hop limit, length of options, packet number
                        + "a002...." + "60090000" + call + "64" // ack request; source route with no segment left
                        + HexFormat.of().formatHex(parcel.bytes));
    }

    @Test
    void theMtuIsWhatTheLongestHeaderLeaves() {
        Mesh<Callsign> mesh = mesh().line(1, 2);

        assertThat(mesh.top(1).xControl(Controls.MTU)).contains(186);
        assertThat(mesh.send(1, plug.address(2), 187).drops).containsExactly("dsr.too-long");
        assertThat(mesh(Options.NONE.with(DSROptions.MAX_HOPS, 3))
                        .line(1, 2)
                        .top(1)
                        .xControl(Controls.MTU))
                .contains(221);
        assertThatThrownBy(
                        () -> mesh(Options.NONE.with(DSROptions.MAX_HOPS, 30)).line(1, 2))
                .hasMessageContaining("set max-hops to 17 or less");
    }

    @Test
    void aOneHopBroadcastIsNotRelayed() {
        Mesh<Callsign> mesh = mesh().line(1, 2, 3);
        List<Participants<Callsign>> heard = new ArrayList<>();
        mesh.top(2).xOpenEnable(0xcc, (ends, message) -> heard.add(ends));
        Session session = mesh.top(1).xOpen(new Participants<>(plug.address(1), Callsign.QST, 0xcc));

        session.xControl(Controls.SET_HOP_LIMIT.with(1));
        session.xPush(Message.allocate(8));
        mesh.settle();

        assertThat(heard).containsExactly(new Participants<>(Callsign.QST, plug.address(1), 0xcc));
        assertThat(mesh.frames).hasSize(1);
    }

    @Test
    void thePidAndTheBroadcastAddressCanBeChosen() {
        Options options =
                Options.NONE.with(AX25DSRModule.PID, 0xd5).with(AX25DSRModule.BROADCAST, Callsign.parse("MESH"));
        Mesh<Callsign> mesh = mesh(options).line(1, 2, 3);

        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).containsExactly(3);
        assertThat(mesh.frames.get(0).message().toString()).startsWith("9a8aa6904040e0" + "9c608682989863" + "03d5");
    }

    @Test
    void aProtocolNumberThatDoesNotFitIsRefused() {
        try (NetworkStack stack = new NetworkStack("a", new SimulatedEnvironment(new VirtualTime(), 1))) {
            Callsign own = Callsign.parse("N0AAA");
            AX25Protocol ax25 = new AX25Protocol(
                    stack.context(), new TestLink<>(NoAddress.TYPE), Options.NONE.with(AX25Protocol.CALLSIGN, own));
            AX25DSRModule dsr = new AX25DSRModule(ax25, Options.NONE);
            CarrierHeader<Callsign> header = new CarrierHeader<>(own, Callsign.parse("N0BBB"), 8, 0, 0);

            assertThatThrownBy(() -> dsr.xPush(header, 0x0800, Message.allocate(1)))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("too few for 0x800");
        }
    }
}
