package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Message;
import io.pixstack.api.config.BadInputException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CallsignTest {
    @ParameterizedTest
    @CsvSource({
        "N0AAA-1, N0AAA-1, 9c608282824062",
        "n0aaa-1, N0AAA-1, 9c608282824062",
        "N0AAA-0, N0AAA, 9c608282824060",
        "N0AAA-10, N0AAA-10, 9c608282824074",
        "N0CALL-15, N0CALL-15, 9c60868298987e",
        "' a ', A, 82404040404060"
    })
    void hasTheBytesThatARPCarries(String typed, String shown, String bytes) {
        Message message = Message.allocate(7);
        Callsign.TYPE.write(Callsign.parse(typed), message, 0);

        assertThat(message).hasToString(bytes);
        assertThat(Callsign.TYPE.read(message, 0))
                .hasToString(shown)
                .isEqualTo(Callsign.parse(shown))
                .hasSameHashCodeAs(Callsign.parse(shown))
                .matches(Callsign::isUnicast);
    }

    @ParameterizedTest
    @ValueSource(strings = {"02", "03", "62", "63", "82", "e3"})
    void ignoresTheBitsThatBelongToTheFrame(String lastByte) {
        assertThat(Callsign.TYPE.read(Hex.message("9c6082828240" + lastByte), 0))
                .isEqualTo(Callsign.parse("N0AAA-1"));
    }

    @ParameterizedTest
    @CsvSource({
        "'', up to 6 letters",
        "N0 CALL, up to 6 letters",
        "N0CALL-, up to 6 letters",
        "N0CALL--1, up to 6 letters",
        "N0CALL/P, up to 6 letters",
        "Nß, up to 6 letters",
        "N0CALL-99999999999, up to 6 letters",
        "VK3FABC, too long",
        "N0CALL-16, 'from 0 to 15, as in N0CALL-1'"
    })
    void refusesWhatIsNoCallsignWithTheCure(String typed, String cure) {
        assertThatThrownBy(() -> Callsign.parse(typed))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cure);
    }

    @ParameterizedTest
    @CsvSource({
        "00000000000000, ?",
        "40404040404060, ?",
        "9c408240404060, N?A",
        "78608282824060, ?0AAA",
        "a2a6a8404040e0, QST",
        "86a24040404060, CQ"
    })
    void broadcastsAndMalformedBytesNameNoStation(String bytes, String shown) {
        Callsign callsign = Callsign.TYPE.read(Hex.message(bytes), 0);

        assertThat(callsign.isUnicast()).isFalse();
        assertThat(callsign).hasToString(shown);
    }

    @Property(seed = "1")
    void anyBytesGiveAPrintableCallsignThatCanBeWrittenBack(@ForAll @Size(7) byte[] bytes) {
        Callsign callsign = Callsign.TYPE.read(Message.of(bytes), 0);
        Message written = Message.allocate(7);
        Callsign.TYPE.write(callsign, written, 0);

        assertThat(callsign.toString()).matches("[A-Za-z0-9?/#._-]{1,6}(-[0-9]{1,2})?");
        assertThat(Callsign.TYPE.read(written, 0)).isEqualTo(callsign);
    }
}
