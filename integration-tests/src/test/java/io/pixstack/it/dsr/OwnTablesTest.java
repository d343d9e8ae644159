package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import io.pixstack.ax25.Callsign;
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
    private final Mesh<Callsign> mesh = new Mesh<>(
                    new AX25Plug(), Mesh.RADIO, Options.NONE.with(DSROptions.GRATUITOUS_REPLIES, true), 1)
            .line(1, 2, 3);

    /** Has room for nothing. */
    private static final class NoRoom implements SendBuffer<Callsign>, RetransmissionBuffer<Callsign> {
        @Override
        public Optional<DSRPacket<Callsign>> add(DSRPacket<Callsign> packet) {
            return Optional.of(packet);
        }

        @Override
        public void remove(DSRPacket<Callsign> packet) {}

        @Override
        public List<DSRPacket<Callsign>> packets() {
            return List.of();
        }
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
            public Optional<Entry<Callsign>> find(Callsign target) {
                return Optional.of(new Entry<>(target, 1, Duration.ofDays(1).toNanos()));
            }

            @Override
            public void put(Entry<Callsign> entry) {}

            @Override
            public void remove(Callsign target) {}

            @Override
            public List<Entry<Callsign>> entries() {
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
            public int heard(Request<Callsign> request) {
                return 2;
            }

            @Override
            public List<Request<Callsign>> requests() {
                return List.of();
            }
        });

        assertThat(mesh.sendAndSettle(1, 3).drops).containsExactly("dsr.no-route");
        assertThat(mesh.count(2, "requests-relayed")).isZero();
    }

    @Test
    void aGratuitousReplyTableDecidesWhichShortCutsAreReported() {
        List<GratuitousReplyTable.ShortCut<Callsign>> offered = new ArrayList<>();
        mesh.dsr(3).setGratuitousReplyTable(new GratuitousReplyTable<>() {
            @Override
            public boolean add(ShortCut<Callsign> shortCut, Duration holdoff) {
                offered.add(shortCut);
                return false;
            }

            @Override
            public List<ShortCut<Callsign>> shortCuts() {
                return offered;
            }
        });
        mesh.sendAndSettle(1, 3);

        mesh.line(1, 3).sendAndSettle(1, 3);

        assertThat(offered).hasSize(1);
        assertThat(mesh.count(3, "replies-gratuitous")).isZero();
    }
}
