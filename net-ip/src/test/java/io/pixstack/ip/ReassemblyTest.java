package io.pixstack.ip;

import static io.pixstack.ip.Packets.EXPERIMENT;
import static io.pixstack.ip.Packets.MORE;
import static io.pixstack.ip.Packets.packet;
import static io.pixstack.ip.Packets.randomBytes;
import static io.pixstack.ip.Packets.sealed;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Session;
import io.pixstack.api.Trace;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReassemblyTest {
    private static final byte[] DATA = randomBytes(65_600);

    private final Router router = new Router();
    private final List<byte[]> received = listen(router);

    @Property(seed = "1", tries = 200, edgeCases = EdgeCasesMode.NONE)
    void whatIsCutForAnyMTUComesTogetherInAnyOrderDespiteDuplicates(
            @ForAll @IntRange(max = 65_515) int size,
            @ForAll @IntRange(min = 68, max = 1500) int mtu,
            @ForAll long order) {
        Host sender = new Host(new VirtualTime(), 2);
        TestLink<MAC> link = MAC.plainLink(Router.NEIGHBOR).answer(Controls.MTU, mtu);
        sender.add("lan", "10.1.0.1/24", link);
        Router receiver = new Router();
        List<byte[]> whole = listen(receiver);

        sender.open("10.1.0.2", EXPERIMENT).xPush(Message.of(randomBytes(size)));
        List<Message> fragments = new ArrayList<>(Router.takePackets(link));
        Collections.shuffle(fragments, new Random(order));
        fragments.subList(1, fragments.size()).forEach(receiver::receive);
        fragments.subList(1, fragments.size()).forEach(receiver::receive);
        receiver.receive(fragments.get(0));

        assertThat(fragments).allMatch(fragment -> fragment.length() <= mtu);
        assertThat(whole).containsExactly(randomBytes(size));
    }

    @Test
    void fragmentsKeepTheTraceAndAskForOneReport() {
        Trace trace = reason -> {};

        router.host
                .open("10.2.0.2", EXPERIMENT)
                .xPush(Message.allocate(2500).setTrace(trace).setFeedback(outcome -> {}));

        List<Message> fragments = Router.takePackets(router.far);
        assertThat(fragments).map(Message::trace).containsExactly(trace, trace, trace);
        assertThat(fragments)
                .filteredOn(fragment -> fragment.feedback() != null)
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "8, 16, true, 8, 8, false",
        "8, 8, true, 8, 8, false",
        "8, 8, false, 16, 8, true",
        "8, 8, false, 24, 8, false",
        "24, 8, true, 8, 8, false"
    })
    void fragmentsThatContradictEachOtherLoseTheDatagram(
            int offset, int length, boolean more, int nextOffset, int nextLength, boolean nextMore) {
        router.receive(fragment(1, offset, length, more));
        router.receive(fragment(1, nextOffset, nextLength, nextMore));

        assertThat(router.drops()).isEqualTo(Map.of("ip.conflicting-fragment", 2L));
    }

    @ParameterizedTest
    @CsvSource({"8, 16, 16, 16", "8, 16, 0, 16", "8, 8, 0, 32", "8, 16, 8, 8"})
    void anOverlapThatDiffersInOneByteLosesTheDatagram(int offset, int length, int nextOffset, int nextLength) {
        int shared = Math.min(offset + length, nextOffset + nextLength) - 1;

        router.receive(fragment(1, offset, length, true));
        router.receive(fragment(1, nextOffset, nextLength, true).setU8(20 + shared - nextOffset, ~DATA[shared]));

        assertThat(router.drops()).isEqualTo(Map.of("ip.conflicting-fragment", 2L));
    }

    @Property(seed = "1", tries = 200)
    void overlappingFragmentsThatAgreeComeTogetherAsSoonAsEveryByteIsThere(@ForAll long seed) {
        Router receiver = new Router();
        List<byte[]> whole = listen(receiver);
        Random random = new Random(seed);
        int size = 203;

        for (BitSet sent = new BitSet(); sent.cardinality() < size; ) {
            assertThat(whole).isEmpty();
            int start = 8 * random.nextInt(26);
            int end = Math.min(size, start + 8 + 8 * random.nextInt(8));
            receiver.receive(fragment(1, start, end - start, end < size));
            sent.set(start, end);
        }

        assertThat(whole).containsExactly(Arrays.copyOf(DATA, size));
    }

    @Test
    void aWholeDatagramEndsTheReassemblyThatHasItsNumber() {
        router.receive(fragment(1, 0, 8, true));
        router.receive(fragment(1, 0, 16, false));
        router.receive(fragment(1, 8, 8, false));

        assertThat(received).hasSize(1);
        assertThat(router.drops()).isEqualTo(Map.of("ip.stale-fragment", 1L));
    }

    @Test
    void aFragmentLeftFromBeforeTheNumbersWrappedIsNotSplicedIn() {
        router.receive(fragment(0, 8, 8, false).setU8(20, ~DATA[8]));
        IntStream.range(1, 0x10000).forEach(id -> router.receive(fragment(id, 0, 1, false)));
        received.clear();

        router.receive(fragment(0, 0, 8, true));
        router.receive(fragment(0, 8, 8, false));

        assertThat(received).containsExactly(Arrays.copyOf(DATA, 16));
    }

    @Test
    void aFastFlowDoesNotWrapTheNumbersOfASlowOne() {
        Session slow = router.host.open("10.2.0.2", EXPERIMENT);
        Session fast = router.host.open("10.1.0.1", EXPERIMENT);

        slow.xPush(Message.allocate(1));
        IntStream.range(1, 0x10000).forEach(i -> fast.xPush(Message.allocate(1)));
        slow.xPush(Message.allocate(1));

        assertThat(Router.takePackets(router.far))
                .map(packet -> packet.getU16(4))
                .hasSize(2)
                .doesNotHaveDuplicates();
    }

    @Test
    void noErrorIsSentAboutADatagramOfWhichAnyPartWasALinkBroadcast() {
        router.receiveAsBroadcast(sealed(fragment(1, 0, 8, true).setU8(9, 254)));
        router.receive(sealed(fragment(1, 8, 8, false).setU8(9, 254)));

        assertThat(router.drops()).isEqualTo(Map.of("ip.no-receiver", 1L));
        assertThat(router.takeErrors()).isEmpty();
    }

    @Test
    void theSamePlaceWithOtherBytesIsNoDuplicate() {
        router.receive(fragment(1, 0, 8, true));
        router.receive(fragment(1, 0, 8, true).setU8(20, ~DATA[0]));
        router.receive(fragment(1, 8, 8, false));

        assertThat(received).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, 9, true", "8, 0, true", "8, 0, false", "65512, 4, false"})
    void anImpossibleFragmentIsNotKept(int offset, int length, boolean more) {
        router.receive(fragment(1, offset, length, more));

        assertThat(router.drops()).isEqualTo(Map.of("ip.bad-fragment", 1L));
    }

    @Test
    void optionsCannotStretchADatagramPastTheLimit() {
        router.receive(sealed(packet("10.1.0.1", "10.1.0.2", EXPERIMENT, "01010101", new byte[8])
                .setU16(4, 1)
                .setU16(6, MORE)));
        router.receive(fragment(1, 8, 65_507, false));

        assertThat(router.drops()).isEqualTo(Map.of("ip.conflicting-fragment", 2L));
    }

    @Test
    void aTimeoutIsReportedOnlyIfTheFirstFragmentCame() {
        List<String> traced = new ArrayList<>();
        router.receive(fragment(1, 0, 8, true).setTrace(traced::add));
        router.receive(fragment(2, 8, 8, true));
        router.host.test.advance(Duration.ofSeconds(59));
        router.introduceNeighbors();

        router.host.test.advance(Duration.ofSeconds(1));

        assertThat(router.takeErrors()).containsExactly("11/1 00000000");
        assertThat(router.drops()).isEqualTo(Map.of("ip.reassembly-timeout", 2L));
        assertThat(traced).containsExactly("ip.reassembly-timeout");
    }

    @Test
    void aSlowMeshIsGivenMinutesForEachFragment() {
        router.near.answer(Controls.MTU, 180).setCarrier(false);
        router.near
                .answer(Controls.TIMING, new LinkTiming(1200, 70, Duration.ofMillis(400), Duration.ZERO, 8))
                .setCarrier(true);
        Trace trace = reason -> {};
        List<Trace> traces = new ArrayList<>();
        router.host.ip.addHandler(EXPERIMENT, (envelope, payload) -> traces.add(payload.trace()));

        for (int i = 0; i < 4; i++) {
            router.receive(fragment(1, i * 160, 160, i < 3).setTrace(trace));
            router.host.test.advance(Duration.ofMinutes(2));
        }

        assertThat(received).containsExactly(Arrays.copyOf(DATA, 640));
        assertThat(traces).containsExactly(trace);
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 60_000})
    void unfinishedDatagramsStayWithinBoundsAndDoNotBlockAGoodOne(int size) {
        IntStream.range(0, 1000).forEach(id -> router.receive(fragment(id, 8, size, true)));
        long held = 1000 - router.host.test.count("ip.reassembly-full");

        router.receive(fragment(5000, 8, 8, false));
        router.receive(fragment(5000, 0, 8, true));

        assertThat(held).isLessThanOrEqualTo(Math.min(Reassembler.MAX_DATAGRAMS, Reassembler.MAX_BYTES / size));
        assertThat(received).containsExactly(Arrays.copyOf(DATA, 16));
    }

    @Test
    void endlessTinyFragmentsAreCutOff() {
        IntStream.rangeClosed(0, Reassembler.MAX_FRAGMENTS).forEach(i -> router.receive(fragment(1, i * 8, 8, true)));

        assertThat(router.drops()).isEqualTo(Map.of("ip.reassembly-full", Reassembler.MAX_FRAGMENTS + 1L));
    }

    private static List<byte[]> listen(Router on) {
        List<byte[]> payloads = new ArrayList<>();
        on.host.ip.xOpenEnable(EXPERIMENT, (ends, payload) -> payloads.add(payload.toBytes()));
        return payloads;
    }

    private static Message fragment(int id, int offset, int length, boolean more) {
        return sealed(packet("10.1.0.1", "10.1.0.2", EXPERIMENT, Arrays.copyOfRange(DATA, offset, offset + length))
                .setU16(4, id)
                .setU16(6, (more ? MORE : 0) | (offset / 8)));
    }
}
