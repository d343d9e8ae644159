package io.pixstack.ax25.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class MeshSegmentTest {
    @Test
    void aSegmentStartsWithThePidItsPlaceAndThePacketsCrc() {
        Message packet = Message.of(HexFormat.of().parseHex("313233343536373839"));

        assertThat(MeshSegment.cut(0xf0, packet, 12))
                .extracting(Message::toString)
                .containsExactly("f00002cbf43926" + "3132333435", "f00102cbf43926" + "36373839");
    }
}
