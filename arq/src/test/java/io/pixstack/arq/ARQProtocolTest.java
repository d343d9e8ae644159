package io.pixstack.arq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Controls;
import io.pixstack.api.Filter;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ARQProtocolTest {
    private final TestStack test = new TestStack();
    private final TestLink<NoAddress> nearLink = new TestLink<>(NoAddress.TYPE);
    private final TestLink<NoAddress> farLink = new TestLink<>(NoAddress.TYPE);
    private final Protocol<NoAddress> near = new ARQProtocol<>(test.context(), nearLink, Options.NONE);
    private final Protocol<NoAddress> far = new ARQProtocol<>(test.context(), farLink, Options.NONE);
    private final List<Integer> arrived = new ArrayList<>();

    ARQProtocolTest() {
        join(nearLink, farLink);
        join(farLink, nearLink);
        far.xOpenEnable(0, (from, message) -> arrived.add(message.length()));
    }

    @Test
    void aSenderThatWaitsForRoomLosesNothingEvenThroughAFilter() {
        Session session = new PassThrough().over(near).xOpen(Participants.NONE);
        var sender = new Runnable() {
            int left = 500;
            int waits;

            @Override
            public void run() {
                for (; left > 0 && session.isWritable(); left--) {
                    session.xPush(Message.allocate(1000));
                }
                waits += left > 0 && session.whenWritable(this) ? 1 : 0;
            }
        };
        sender.run();
        assertThat(session.isWritable()).isFalse();
        test.advance(Duration.ofSeconds(10));

        assertThat(arrived).hasSize(500);
        assertThat(sender.waits).isGreaterThan(1);
        assertThat(test.drops()).isEmpty();
    }

    @Test
    void aSlowLinkThatCompressesTakesEnoughTextToFillABurst() {
        int burst = 4096;
        TestLink<NoAddress> radio = new TestLink<>(NoAddress.TYPE)
                .answer(Controls.MTU, 256)
                .answer(Controls.BURST_LIMIT, burst)
                .answer(Controls.TIMING, new LinkTiming(1200, 20, Duration.ofMillis(400), Duration.ofMillis(400), 1));
        Session session = new ARQProtocol<>(test.context(), radio, Options.NONE.with(ReliableHop.COMPRESS, true))
                .xOpen(Participants.NONE);
        int taken = 0;
        for (; session.isWritable(); taken += 1000) {
            session.xPush(Message.allocate(1000));
        }

        assertThat(taken).isBetween(2 * burst, 3 * burst);
    }

    @Test
    void packetsFromEmptyToTheMTUArriveAndALongerOneIsCounted() {
        Session session = near.xOpen(Participants.NONE);
        List.of(0, 1500, 1501).forEach(length -> session.xPush(Message.allocate(length)));
        test.advance(Duration.ofSeconds(1));

        assertThat(arrived).containsExactly(0, 1500);
        assertThat(test.drops()).isEqualTo(Map.of("arq.too-long", 1L));
    }

    @Test
    void aBroadcastGoesPlainAndIsCutIfItIsIP() {
        TestLink<IPv4Address> link = new TestLink<>(IPv4Address.TYPE)
                .answer(Controls.MTU, 256)
                .handle(Controls.PROTOCOL_NUMBER, etherType -> etherType);
        Protocol<IPv4Address> arq = new ARQProtocol<>(test.context(), link, Options.NONE);
        for (int etherType : List.of(0x0800, 0x88b5)) {
            Session session = arq.xOpen(new Participants<>(IPv4Address.ANY, IPv4Address.BROADCAST, etherType));
            assertThat(session.xControl(Controls.MTU)).contains(256);
            session.xPush(Message.allocate(600).setU8(0, 0x45).setU16(2, 600));
        }
        test.advance(Duration.ofMinutes(1));

        assertThat(link.takeSent())
                .allMatch(sent -> sent.participants().number() == 0x0800)
                .extracting(sent -> sent.message().length())
                .containsExactly(252, 252, 136);
        assertThat(test.drops()).isEqualTo(Map.of("arq.too-long", 1L));
    }

    @Test
    void closingCountsWhatWaits() {
        Session session = near.xOpen(Participants.NONE);
        session.xPush(Message.allocate(10));
        near.close();
        session.xPush(Message.allocate(10));

        assertThat(test.drops()).isEqualTo(Map.of("arq.closed", 2L));
    }

    @Test
    void aLinkThatCannotCarryItIsRefusedWithTheCure() {
        TestLink<NoAddress> narrow = new TestLink<>(NoAddress.TYPE).answer(Controls.MTU, 20);

        assertThatThrownBy(() -> new ARQProtocol<>(test.context(), narrow, Options.NONE))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("raise its mtu");
        assertThatThrownBy(() -> new ARQProtocol<>(test.context(), near, Options.NONE))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("remove 'arq'");
    }

    private void join(TestLink<NoAddress> from, TestLink<NoAddress> to) {
        from.onPush(
                sent -> test.time().schedule(Duration.ofMillis(1), () -> to.inject(Participants.NONE, sent.message())));
    }

    private static final class PassThrough implements Filter {
        @Override
        public void down(Message message, Consumer<Message> next) {
            next.accept(message);
        }

        @Override
        public void up(Message message, Consumer<Message> next) {
            next.accept(message);
        }
    }
}
