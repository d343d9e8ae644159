package io.pixstack.ip;

import static io.pixstack.ip.Packets.EXPERIMENT;
import static io.pixstack.ip.Packets.MORE;
import static io.pixstack.ip.Packets.captured;
import static io.pixstack.ip.Packets.hex;
import static io.pixstack.ip.Packets.packet;
import static io.pixstack.ip.Packets.randomBytes;
import static io.pixstack.ip.Packets.sealed;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.config.Options;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwardingTest {
    private final Router router = new Router();

    @Test
    void changesOnlyTheTTLAndChecksumAndCutsOffPadding() {
        Message packet = sealed(transit().setU8(1, 0x2f).setU16(6, 0x8000));

        router.receive(packet.copy().append(18));

        assertThat(Router.takePackets(router.far))
                .map(Message::toString)
                .containsExactly(sealed(packet.setU8(8, 63)).toString());
    }

    @Test
    void allocatesNothing() {
        final class Wire extends AbstractProtocol<MAC> {
            int pushed;

            Wire(TestLink<MAC> controls) {
                super(MAC.TYPE, controls);
            }

            @Override
            protected void push(Participants<MAC> participants, Message message) {
                pushed++;
            }

            void receive(Participants<MAC> participants, Message message) {
                receivers().xDemux(participants, message);
            }
        }
        Host host = new Host(new VirtualTime(), 1);
        Wire wire = new Wire(MAC.ethernet(Router.OWN));
        host.add("lan", "10.1.0.2/24", wire);
        host.route("10.2.0.0/16", "10.1.0.1");
        wire.receive(
                new Participants<>(Router.OWN, Router.NEIGHBOR, 0x0806),
                Message.of(hex("000108000604000272c9ade6c9600a010001726adaee11800a010002")));
        Participants<MAC> ends = new Participants<>(Router.OWN, Router.NEIGHBOR, 0x0800);
        Message packet = transit();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        wire.receive(ends, packet);

        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 20_000; i++) {
            wire.receive(ends, sealed(packet.setU8(8, 64).setU16(18, i)));
        }
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;

        assertThat(wire.pushed).isEqualTo(20_001);
        assertThat(allocated).as("bytes for 20,000 packets").isLessThan(20_000);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0x65, bad-header",
        "0, 0x44, bad-header",
        "0, 0x4f, bad-header",
        "3, 19, bad-header",
        "3, 99, truncated"
    })
    void aBadHeaderIsDroppedSilently(int offset, int value, String reason) {
        router.receive(sealed(transit().setU8(offset, value)));

        assertDroppedSilently(reason);
    }

    @Test
    void aBadChecksumIsDroppedSilently() {
        router.receive(transit().setU8(8, 1));

        assertDroppedSilently("bad-checksum");
    }

    @ParameterizedTest
    @CsvSource({
        "0.0.0.0, 10.2.0.2, martian-source",
        "127.0.0.1, 10.1.0.2, martian-source",
        "224.0.0.9, 10.2.0.2, martian-source",
        "255.255.255.255, 10.1.0.2, martian-source",
        "10.2.0.255, 10.1.0.2, martian-source",
        "10.2.0.1, 10.2.0.2, martian-source",
        "10.1.0.1, 127.0.0.1, martian-destination",
        "10.1.0.1, 0.1.2.3, martian-destination",
        "10.1.0.1, 240.0.0.1, martian-destination",
        "10.1.0.1, 224.0.0.9, not-a-member",
        "10.1.0.1, 10.2.0.255, no-receiver",
        "0.0.0.0, 255.255.255.255, martian-source"
    })
    void specialAddressesAreNeitherForwardedNorReported(String source, String destination, String reason) {
        router.host.route("0.0.0.0/0", "10.2.0.2");

        router.receive(packet(source, destination, EXPERIMENT, new byte[8]));

        assertDroppedSilently(reason);
    }

    @Test
    void aLinkBroadcastIsNotForwarded() {
        router.receiveAsBroadcast(transit());

        assertDroppedSilently("overheard");
    }

    @Test
    void forwardingCanBeTurnedOffAndOnWhileRunning() {
        assertThat(new Router(Options.NONE.with(IPProtocol.FORWARDING, false))
                        .host.ip.xControl(IPProtocol.FORWARDING.get()))
                .contains(false);

        router.host.ip.xControl(IPProtocol.FORWARDING.set(false));
        router.receive(transit());
        assertDroppedSilently("not-forwarding");

        router.host.ip.xControl(IPProtocol.FORWARDING.set(true));
        router.receive(transit());
        assertThat(Router.takePackets(router.far)).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "01 01 01 00, 01 01 01 00",
        "9e04abcd, 9e04abcd",
        "00ffffff, 00ffffff",
        "070704 00000000 00, 070708 0a020001 00",
        "070708 01020304 00, 070708 01020304 00",
        "44080500 00000000, 44080900 000003e8",
        "44080900 00000001, 44080910 00000001",
        "440c0501 00000000 00000000, 440c0d01 0a020001 000003e8",
        "440c0503 0a010002 00000000, 440c0d03 0a010002 000003e8",
        "440c0503 0a090909 00000000, 440c0503 0a090909 00000000"
    })
    void optionsAreStampedOrPassedOn(String received, String sent) {
        router.host.test.advance(Duration.ofSeconds(1));

        router.receive(packet("10.1.0.1", "10.2.0.2", EXPERIMENT, received, new byte[8]));

        Message expected = sealed(
                packet("10.1.0.1", "10.2.0.2", EXPERIMENT, sent, new byte[8]).setU8(8, 63));
        assertThat(Router.takePackets(router.far)).map(Message::toString).containsExactly(expected.toString());
    }

    @ParameterizedTest
    @CsvSource({
        "9e00 0000, 12/0 15000000",
        "9e05 0000, 12/0 15000000",
        "010101 9e, 12/0 17000000",
        "0702 0000, 12/0 15000000",
        "070703 00000000 00, 12/0 16000000",
        "070705 00000000 00, 12/0 16000000",
        "44080501 00000000, 12/0 16000000",
        "44080502 00000000, 12/0 17000000",
        "440809f0 00000000, 12/0 17000000",
        "830704 0a020002 00, 3/5 00000000"
    })
    void badOptionsAndSourceRoutesAreReported(String options, String error) {
        router.receive(packet("10.1.0.1", "10.2.0.2", EXPERIMENT, options, new byte[8]));

        assertThat(router.takeErrors()).containsExactly(error);
        assertThat(router.far.takeSent()).isEmpty();
    }

    @Test
    void laterFragmentsCarryOnlyCopiedOptionsAndAFragmentStaysInItsPlace() {
        Message packet = packet("10.1.0.1", "10.2.0.2", EXPERIMENT, "1e03aa 9e03bb 0000 00000000", randomBytes(1400));

        router.receive(sealed(packet.setU16(6, MORE | 100)));

        assertThat(Router.takePackets(router.far))
                .map(each -> String.format(
                        "%02x %d %04x %08x", each.getU8(0), each.length(), each.getU16(6), each.getInt(20)))
                .containsExactly("48 1000 2064 1e03aa9e", "46 456 20dd 9e03bb00");
    }

    @Test
    void aChecksumThatADriverLeftUnfinishedIsFinished() {
        Message whole = captured("icmp-errors").get(6);
        int pseudoHeader = 0x0a01 + 0x0001 + 0x0a01 + 0x0002 + 17 + 10;
        List<String> received = new ArrayList<>();
        router.host.ip.udp().xOpenEnable(9, (ends, payload) -> received.add(payload.toString()));

        router.receive(whole.setU16(26, pseudoHeader).markChecksumUnfinished(20, 6));

        assertThat(received).containsExactly("780a");
    }

    @Property(seed = "1", tries = 1000)
    void aMangledPacketIsForwardedDeliveredHeldOrCounted(
            @ForAll @IntRange(max = 5) int kind,
            @ForAll @Size(min = 1, max = 4) List<@IntRange(max = 0x3fff) Integer> changes,
            @ForAll @IntRange(min = 12, max = 150) int length) {
        Router fresh = new Router();
        Message packet = kind < 4
                ? captured("icmp-errors").get(kind * 2)
                : packet(
                        "10.1.0.1",
                        kind == 4 ? "10.2.0.2" : "10.1.0.2",
                        17,
                        "070704 00000000 01 440c0501 00000000 00000000",
                        new byte[40]);
        packet.truncate(Math.min(length, packet.length())).setU16(2, packet.length());
        changes.forEach(change -> packet.setU8((change >> 8) % packet.length(), change));

        fresh.receive(sealed(packet));
        fresh.host.test.advance(Duration.ofMinutes(5));

        long handled = fresh.host.test.count("ip.packets-forwarded") + fresh.host.test.count("ip.datagrams-delivered");
        assertThat(handled + fresh.drops().size()).isPositive();
        assertThat(fresh.host.test.time().pendingTasks()).isZero();
    }

    private static Message transit() {
        return packet("10.1.0.1", "10.2.0.2", EXPERIMENT, new byte[8]);
    }

    private void assertDroppedSilently(String reason) {
        assertThat(router.drops()).isEqualTo(Map.of("ip." + reason, 1L));
        assertThat(router.near.takeSent()).isEmpty();
        assertThat(router.far.takeSent()).isEmpty();
    }
}
