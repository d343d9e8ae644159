package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plain AX.25, as other stations' software expects it. */
class AX25FramesTest {
    private static final Callsign A = Callsign.parse("N0AAA-1");
    private static final Callsign B = Callsign.parse("N0BBB");
    private static final Callsign C = Callsign.parse("N0CCC");
    // Each lacks its last byte, which depends on its place in a frame.
    private static final String US = "9c6082828240";
    private static final String BEE = "9c6084848440";
    private static final String CEE = "9c6086868640";

    private final TestStack test = new TestStack();
    private final TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE);
    private final List<String> received = new ArrayList<>();

    private AX25Protocol station(Options options) {
        AX25Protocol ax25 = new AX25Protocol(test.context(), link, options.with(AX25Protocol.CALLSIGN, A));
        ax25.xOpenEnable(0xcc, (ends, message) -> received.add(ends.remote() + ">" + ends.local() + " " + message));
        return ax25;
    }

    private void hear(String hex) {
        link.inject(Participants.NONE, Hex.message(hex));
    }

    private List<String> sent() {
        return link.takeSent().stream().map(sent -> sent.message().toString()).toList();
    }

    @Test
    void anARPRequestHasTheUsualBytes() {
        String request = "0003 00cc 07 04 0001 9c608282824062 0a000001 00000000000000 0a000002";

        station(Options.NONE).xOpen(new Participants<>(A, Callsign.QST, 0xcd)).xPush(Hex.message(request));

        assertThat(sent()).containsExactly(Hex.compact("a2a6a8404040e0 9c608282824063 03 cd" + request));
    }

    @Test
    void sendsThroughItsDigipeatersAndAllowsTimeForThem() {
        link.answer(Controls.TIMING, new LinkTiming(1200, 3, Duration.ZERO, Duration.ZERO, 1));
        AX25Protocol ax25 = station(Options.NONE.with(AX25Protocol.VIA, List.of(B)));

        ax25.xOpen(new Participants<>(A, C, 0xcc)).xPush(Hex.message("45"));

        assertThat(sent()).containsExactly(CEE + "e0" + US + "62" + BEE + "61" + "03cc45");
        assertThat(LinkTiming.of(ax25)).isEqualTo(new LinkTiming(1200, 26, Duration.ZERO, Duration.ZERO, 2));
    }

    @ParameterizedTest
    @CsvSource({"e2,61,03", "62,e1,03", "62,61,03", "e2,e1,03", "02,01,03", "e2,61,13"})
    void acceptsAnyCommandBitsAndThePollBit(String destination, String source, String control) {
        station(Options.NONE);

        hear(US + destination + BEE + source + control + "cc45");

        assertThat(received).containsExactly("N0BBB>N0AAA-1 45");
    }

    @Test
    void acceptsBroadcasts() {
        station(Options.NONE);

        hear("a2a6a8404040e0" + BEE + "61 03 cc");

        assertThat(received).containsExactly("N0BBB>QST ");
    }

    @Test
    void aFrameIsOursOnlyAfterItsLastDigipeater() {
        station(Options.NONE);

        hear(US + "e2" + CEE + "60" + BEE + "61 03 cc 01");
        hear(US + "e2" + CEE + "60" + BEE + "e1 03 cc 02");

        assertThat(received).containsExactly("N0CCC>N0AAA-1 02");
        assertThat(test.drops()).isEqualTo(Map.of("ax25.not-yet-repeated", 1L));
    }

    @ParameterizedTest
    @CsvSource({
        US + "e2" + BEE + ", truncated",
        US + "e3" + BEE + "6103cc, malformed",
        US + "e240404040404061" + "03cc45, bad-source",
        US + "e2" + BEE + "613f, call-refused",
        US + "e2" + BEE + "6100cc45, no-link",
        US + "e4" + BEE + "6103cc45, other-station",
        "a2a6a8404040e0" + US + "6303cc45, own-source",
        US + "e2" + BEE + "6103f045, no-receiver"
    })
    void countsWhatItDoesNotPassUpAndReadsTheNextFrame(String frame, String reason) {
        station(Options.NONE);

        hear(frame);
        hear(US + "e2" + BEE + "61 03 cc 46");
        test.advance(Duration.ofSeconds(1));

        assertThat(test.drops()).isEqualTo(Map.of("ax25." + reason, 1L));
        assertThat(received).containsExactly("N0BBB>N0AAA-1 46");
    }

    @Test
    void digipeatsAnyKindOfFrameOnItsTurnOnlyAndOnlyIfAsked() {
        AX25Protocol ax25 = station(Options.NONE);
        String ends = CEE + "60" + BEE + "e0";

        hear(ends + US + "63 3f");
        assertThat(sent()).isEmpty();

        ax25.xControl(AX25Protocol.DIGIPEAT.set(true));
        hear(ends + US + "63 3f");
        hear(ends + US + "e3 3f");
        hear(ends + CEE + "62" + US + "63 3f");
        hear(ends + CEE + "e2" + US + "63 03 f0 41");

        assertThat(sent()).containsExactly(ends + US + "e33f", ends + CEE + "e2" + US + "e303f041");
    }

    @Test
    void isSilentWhileDisabled() {
        AX25Protocol ax25 = station(Options.NONE.with(AX25Protocol.DIGIPEAT, true));
        Session session = ax25.xOpen(new Participants<>(A, B, 0xcc));

        ax25.xControl(Controls.SET_ENABLED.with(false));
        session.xPush(Hex.message("01"));
        hear(CEE + "e0" + BEE + "60" + US + "63 03 f0");
        assertThat(sent()).isEmpty();
        assertThat(test.drops()).isEqualTo(Map.of("ax25.disabled", 2L));

        ax25.xControl(Controls.SET_ENABLED.with(true));
        session.xPush(Hex.message("02"));
        assertThat(sent()).hasSize(1);
    }

    @Test
    void sendsAFullFrameAndNoMore() {
        Session session = station(Options.NONE).xOpen(new Participants<>(A, B, 0xcc));

        session.xPush(Message.allocate(256));
        session.xPush(Message.allocate(257));

        assertThat(sent()).hasSize(1);
        assertThat(test.drops()).isEqualTo(Map.of("ax25.too-long", 1L));
    }

    @Test
    void refusesAnMTUThatTheLayerBelowCannotCarry() {
        assertThatThrownBy(() -> station(Options.NONE.with(AX25Protocol.MTU, 1500)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("set 'mtu' to 1484 or less");
    }

    @Test
    void tellsIPAndARPWhatTheyNeed() {
        AX25Protocol ax25 = station(Options.NONE);

        assertThat(ax25.xControl(Controls.MTU)).contains(256);
        assertThat(ax25.xControl(Callsign.TYPE.localAddress())).contains(A);
        assertThat(ax25.xControl(Callsign.TYPE.broadcastAddress())).contains(Callsign.QST);
        assertThat(ax25.xControl(Controls.ARP_HARDWARE_TYPE)).contains(3);
        assertThat(ax25.xControl(Controls.PROTOCOL_NUMBER.with(0x0800))).contains(0xcc);
        assertThat(ax25.xControl(Controls.PROTOCOL_NUMBER.with(0x0806))).contains(0xcd);
        assertThat(ax25.xControl(Controls.PROTOCOL_NUMBER.with(0x86dd))).isEmpty();
    }

    @Test
    void itsInterfaceFollowsTheCarrier() {
        StackInterface radio = test.stack().addInterface("radio", null, List.of(link, station(Options.NONE)));

        link.setCarrier(false);
        assertThat(radio.isUp()).isFalse();
        link.setCarrier(true);
        assertThat(radio.isUp()).isTrue();
    }

    @Test
    void listsTheTransmittersThatItHeard() {
        AX25Protocol ax25 = station(Options.NONE);

        hear(US + "e4" + BEE + "61 03 f0");
        hear(US + "e4" + CEE + "61 03 f0");
        test.advance(Duration.ofSeconds(5));
        hear(US + "e4" + CEE + "60" + BEE + "e1 03 f0");

        assertThat(ax25.xControl(AX25Protocol.HEARD.rows()).orElseThrow())
                .containsExactly(List.of(B, Duration.ZERO, 2L), List.of(C, Duration.ofSeconds(5), 1L));
    }

    @Test
    void forgetsTheLongestSilentStationWhenItHasHeardTooMany() {
        HeardStations heard = new HeardStations(test.context());

        for (int i = 0; i < 1000; i++) {
            heard.heard(Callsign.parse("N" + i));
            heard.heard(B);
        }

        assertThat(heard.rows()).hasSize(HeardStations.CAPACITY);
        assertThat(heard.rows().get(0)).containsExactly(B, Duration.ZERO, 1000L);
    }

    /** Lower case, a stroke, a blank, padding of NULs, and a broadcast address. */
    @ParameterizedTest
    @CsvSource({
        "dc60c4c4c440, n0bbb",
        "9c60845ea040, N0B/P",
        "404040404040, ?",
        "9c6084840000, N0BB",
        "86a240404040, CQ"
    })
    void anOddAddressIsHeardAndRepeated(String odd, String shown) {
        AX25Protocol ax25 = station(Options.NONE.with(AX25Protocol.DIGIPEAT, true));

        hear(odd + "e0" + odd + "60" + "dc60c2c2c240" + "63 03 f0 41");

        assertThat(sent()).containsExactly(odd + "e0" + odd + "60" + "dc60c2c2c240" + "e303f041");
        assertThat(ax25.xControl(AX25Protocol.HEARD.rows()).orElseThrow().get(0).get(0))
                .hasToString(shown);
        assertThat(test.drops()).isEmpty();
    }

    @Test
    void oddStationsMayCallThisOneInLowerCase() {
        station(Options.NONE);

        hear("dc60c2c2c240e2" + "9c60845ea000" + "61 03 cc 46");

        assertThat(received).containsExactly("N0B/P>N0AAA-1 46");
    }
}
