package io.pixstack.filters;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.NoAddress;
import io.pixstack.sim.kit.TestLink;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureFramingTest {
    @ParameterizedTest
    @CsvSource({"0xcc, 0x0800", "0xd5, 0x88b7", "0xf0, 0xf0"})
    void aLinksOwnNumberIsWrittenAsItsEtherTypeIfItHasOne(int number, int written) {
        Map<Integer, Integer> numbers = new HashMap<>(Map.of(0x0800, 0xcc));
        TestLink<NoAddress> link =
                new TestLink<>(NoAddress.TYPE).handle(Controls.PROTOCOL_NUMBER, type -> numbers.getOrDefault(type, 0));
        CaptureFraming framing = new CaptureFraming(link);
        // A protocol claims its number after the link's layers have been made.
        numbers.put(0x88b7, 0xd5);

        Message frame =
                framing.frame(new Participants<>(NoAddress.NONE, NoAddress.NONE, number), true, Message.allocate(0));

        assertThat(frame.getU16(frame.length() - 2)).isEqualTo(written);
    }
}
