package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.DSRPacket;
import io.pixstack.dsr.ForwardedRequestTable;
import io.pixstack.dsr.GratuitousReplyTable;
import io.pixstack.dsr.InitiatedRequestTable;
import io.pixstack.dsr.RetransmissionBuffer;
import io.pixstack.dsr.SendBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Each table that a program supplies is the one that the module uses. */
class OwnTablesTest {
    private final Mesh<NumberPlug.Id> mesh = new Mesh<>(
                    new NumberPlug(), Mesh.RADIO, Options.NONE.with(DSROptions.GRATUITOUS_REPLIES, true), 1)
            .line(1, 2, 3);

    /** Has room for nothing. */
    private static final class NoRoom implements SendBuffer<NumberPlug.Id>, RetransmissionBuffer<NumberPlug.Id> {
        @Override
        public Optional<DSRPacket<NumberPlug.Id>> add(DSRPacket<NumberPlug.Id> packet) {
            return Optional.of(packet);
        }

        @Override
        public void remove(DSRPacket<NumberPlug.Id> packet) {}

        @Override
        public List<DSRPacket<NumberPlug.Id>> packets() {
            return List.of();
        }
    }

    /** Has room for everything, and finds a packet by its identity. */
    private static final class Unbounded implements SendBuffer<NumberPlug.Id>, RetransmissionBuffer<NumberPlug.Id> {
        final List<DSRPacket<NumberPlug.Id>> held = new ArrayList<>();
        final List<String> added = new ArrayList<>();

        @Override
        public Optional<DSRPacket<NumberPlug.Id>> add(DSRPacket<NumberPlug.Id> packet) {
            held.add(packet);
            added.add("%d bytes from %d to %d by %d"
                    .formatted(
                            packet.payloadLength(),
                            packet.source().value(),
                            packet.destination().value(),
                            packet.nextHop().value()));
            return Optional.empty();
        }

        @Override
        public void remove(DSRPacket<NumberPlug.Id> packet) {
            held.remove(packet);
        }

        @Override
        public List<DSRPacket<NumberPlug.Id>> packets() {
            return List.copyOf(held);
        }
    }

    @Test
    void aPacketPassesThroughBothBuffersAndLeavesThem() {
        Unbounded awaitingRoute = new Unbounded();
        Unbounded awaitingAck = new Unbounded();
        mesh.dsr(1).setSendBuffer(awaitingRoute);
        mesh.dsr(1).setRetransmissionBuffer(awaitingAck);

        assertThat(mesh.sendAndSettle(1, 3).deliveredTo).containsExactly(3);

        assertThat(awaitingRoute.added).containsExactly("20 bytes from 1 to 3 by 3");
        assertThat(awaitingAck.added).containsExactly("20 bytes from 1 to 3 by 2");
        assertThat(awaitingRoute.held).isEmpty();
        assertThat(awaitingAck.held).isEmpty();
    }

    @Test
    void aSendBufferDecidesWhatWaitsForARoute() {
        mesh.dsr(1).setSendBuffer(new NoRoom());

        assertThat(mesh.sendAndSettle(1, 3).drops).containsExactly("dsr.send-buffer-full");
    }

    @Test
    void aRetransmissionBufferDecidesWhatWaitsForItsNextHop() {
        mesh.dsr(1).setRetransmissionBuffer(new NoRoom());

        assertThat(mesh.sendAndSettle(1, 3).drops).containsExactly("dsr.retransmission-buffer-full");
    }

    @Test
    void anInitiatedRequestTableDecidesWhenARequestMayGo() {
        mesh.dsr(1).setInitiatedRequestTable(new InitiatedRequestTable<>() {
            @Override
            public Optional<Entry<NumberPlug.Id>> find(NumberPlug.Id target) {
                return Optional.of(new Entry<>(target, 1, Duration.ofDays(1).toNanos()));
            }

            @Override
            public void put(Entry<NumberPlug.Id> entry) {}

            @Override
            public void remove(NumberPlug.Id target) {}

            @Override
            public List<Entry<NumberPlug.Id>> entries() {
                return List.of();
            }
        });

        assertThat(mesh.sendAndSettle(1, 3).drops).containsExactly("dsr.no-route");
        assertThat(mesh.frames).isEmpty();
    }

    @Test
    void aForwardedRequestTableDecidesWhichRequestsAreNew() {
        mesh.dsr(2).setForwardedRequestTable(new ForwardedRequestTable<>() {
            @Override
            public int heard(Request<NumberPlug.Id> request) {
                return 2;
            }

            @Override
            public List<Request<NumberPlug.Id>> requests() {
                return List.of();
            }
        });

        assertThat(mesh.sendAndSettle(1, 3).drops).containsExactly("dsr.no-route");
        assertThat(mesh.count(2, "requests-relayed")).isZero();
    }

    @Test
    void aGratuitousReplyTableDecidesWhichShortCutsAreReported() {
        List<GratuitousReplyTable.ShortCut<NumberPlug.Id>> offered = new ArrayList<>();
        mesh.dsr(3).setGratuitousReplyTable(new GratuitousReplyTable<>() {
            @Override
            public boolean add(ShortCut<NumberPlug.Id> shortCut, Duration holdoff) {
                offered.add(shortCut);
                return false;
            }

            @Override
            public List<ShortCut<NumberPlug.Id>> shortCuts() {
                return offered;
            }
        });
        mesh.sendAndSettle(1, 3);

        mesh.line(1, 3).sendAndSettle(1, 3);

        assertThat(offered).hasSize(1);
        assertThat(mesh.count(3, "replies-gratuitous")).isZero();
    }
}
