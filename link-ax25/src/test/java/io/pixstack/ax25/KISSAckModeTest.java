package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Controls;
import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A frame of 147 zeros is expected to have gone after 1.8 s, and has all but certainly gone after 5.2 s. */
class KISSAckModeTest {
    private static final Options ACKMODE = KISSHost.OVER_TCP.with(KISSProtocol.ACKMODE, true);

    private KISSHost host = KISSHost.connected(ACKMODE);
    private final List<String> reports = new ArrayList<>();
    private final Map<Integer, Message> tags = new HashMap<>();

    private void push(int number, ChannelAccess access) {
        host.push(Message.allocate(147)
                .setU8(0, number)
                .setAccess(access)
                .setFeedback(outcome -> reports.add(number + " " + outcome + " "
                        + host.test.time().elapsed().toMillis())));
    }

    private void push(int... numbers) {
        for (int number : numbers) {
            push(number, ChannelAccess.ORDINARY);
        }
    }

    /** Returns what the TNC has been given since the last call, and remembers the tags. */
    private List<String> written() {
        List<String> frames = new ArrayList<>();
        KISSDeframer tnc = new KISSDeframer(host.test.context().forLayer("tnc"), (type, contents) -> {
            if (type == KISSFrame.ACKMODE) {
                tags.put(contents.getU8(2), contents.copy(0, 2));
                frames.add("tagged " + contents.getU8(2));
            } else {
                frames.add("plain " + contents.getU8(0));
            }
        });
        host.tnc.takeSent().forEach(sent -> tnc.accept(sent.frame()));
        return frames;
    }

    private void echo(int number) {
        echo(0, number);
    }

    private void echo(int port, int number) {
        host.tnc.inject(Device.ONLY_PEER, KISSFrame.encode(port, KISSFrame.ACKMODE, tags.get(number)));
    }

    private List<String> warnings() {
        return host.test.events().stream()
                .filter(event -> event.kind() == Event.Kind.WARNING)
                .map(Event::text)
                .toList();
    }

    @Test
    void theEchoGivesTheDepartureAndLetsTheNextBurstGo() {
        push(1, 2, 3);
        host.run(3000);
        assertThat(written()).containsExactly("tagged 1", "tagged 2");

        echo(1);
        host.run(1000);
        assertThat(written()).isEmpty();
        echo(2);
        host.run(1);

        assertThat(written()).containsExactly("tagged 3");
        assertThat(reports).containsExactly("1 DEPARTED 3000", "2 DEPARTED 4000");
    }

    @Test
    void anEchoFreesOnlyItsOwnFrameSinceAnAnswerOvertakes() {
        host = KISSHost.connected(ACKMODE.with(KISSProtocol.BUFFER, 294));
        push(1);
        push(2, ChannelAccess.ANSWER);
        assertThat(written()).hasSize(2);

        host.run(1300);
        echo(2);
        host.run(1);

        assertThat(host.kiss.xControl(Controls.BURST_ROOM)).contains(147 + 3);
        assertThat(reports).containsExactly("2 DEPARTED 1300");
    }

    @Test
    void aLostEchoCostsAFewSecondsAndNoRepeat() {
        push(1, 2, 3);
        assertThat(written()).hasSize(2);
        host.run(1500);
        echo(1);

        host.run(5200);

        assertThat(written()).containsExactly("tagged 3");
        assertThat(reports).containsExactly("1 DEPARTED 1500", "2 DEPARTED 6606");
        assertThat(host.test.count("kiss.echoes-missed")).isOne();
        assertThat(warnings()).isEmpty();
    }

    @Test
    void aTNCThatFallsSilentIsFedOnlyAsFarAsItsBufferGoes() {
        host = KISSHost.connected(ACKMODE.with(KISSProtocol.BUFFER, 450));
        push(1);
        assertThat(written()).containsExactly("tagged 1");
        echo(1);

        push(2);
        host.run(1000);
        push(3, 4);
        host.run(30_000);
        assertThat(written()).containsExactly("tagged 2", "tagged 3");
        assertThat(reports).hasSize(3);
        host.run(6000);

        assertThat(written()).containsExactly("tagged 4");
        assertThat(warnings()).isEmpty();
    }

    @Test
    void withNoEchoTheFramesGoAgainPlainlyAndAreReportedOnce() {
        push(1, 2, 3);
        host.run(5000);
        assertThat(written()).containsExactly("tagged 1", "tagged 2");
        assertThat(reports).isEmpty();

        host.run(20_000);

        assertThat(written()).containsExactly("plain 1", "plain 2", "plain 3");
        assertThat(reports).containsExactly("1 DEPARTED 7906", "2 DEPARTED 7906", "3 DEPARTED 9706");
        assertThat(warnings()).singleElement().asString().contains("remove 'ackmode: true'");
        assertThat(host.test.drops()).isEmpty();
    }

    @Test
    void aBusyChannelProlongsTheTrial() {
        push(1);
        for (int second = 0; second < 20; second++) {
            host.run(1000);
            host.read("c0 00" + "00".repeat(147) + "c0");
        }

        assertThat(written()).containsExactly("tagged 1");
    }

    @Test
    void aDisabledInterfaceSendsNothingAgain() {
        push(1);
        host.kiss.xControl(Controls.SET_ENABLED.with(false));
        host.run(20_000);

        assertThat(written()).containsExactly("tagged 1");
        assertThat(host.test.drops()).isEqualTo(Map.of("kiss.disabled", 1L));
    }

    @Test
    void aLateEchoBringsAckModeBack() {
        push(1);
        host.run(20_000);
        assertThat(written()).containsExactly("tagged 1", "plain 1");

        echo(1);
        push(2);

        assertThat(written()).containsExactly("tagged 2");
    }

    @Test
    void eachConnectionIsTriedAfreshButWarnedOfOnlyOnce() {
        push(1);
        assertThat(written()).containsExactly("tagged 1");
        echo(1);

        for (int number = 2; number <= 3; number++) {
            host.tnc.setCarrier(false);
            host.tnc.setCarrier(true);
            push(number);
            host.run(20_000);
            assertThat(written()).containsExactly("tagged " + number, "plain " + number);
        }
        assertThat(warnings()).hasSize(1);
    }

    @Test
    void echoesThatAreNotOursAreCountedAndProveNothing() {
        push(1);
        assertThat(written()).containsExactly("tagged 1");
        tags.put(2, Message.allocate(2).setU16(0, tags.get(1).getU16(0) ^ 0x8000));

        echo(3, 1);
        echo(2);
        host.read("c0 0c c0 0c 01 c0 0c 01 02 03 c0");
        host.run(20_000);
        echo(2);
        push(3);

        assertThat(written()).containsExactly("plain 1", "plain 3");
        assertThat(host.test.drops()).isEqualTo(Map.of("kiss.other-port", 1L, "kiss.unknown-tag", 5L));
    }
}
