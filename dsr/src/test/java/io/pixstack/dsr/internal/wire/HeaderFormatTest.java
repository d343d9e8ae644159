package io.pixstack.dsr.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.dsr.CarrierHeader;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeaderFormatTest {
    private static final IPv4Address SOURCE = IPv4Address.parse("10.0.0.1");
    private static final IPv4Address DESTINATION = IPv4Address.parse("10.0.0.9");

    private final HeaderFormat<IPv4Address> format = new HeaderFormat<>(IPv4Address.TYPE, 4);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3b00000c 010a1234 0a000009 0a000002          | request 4660 for 10.0.0.9 via [10.0.0.2]
            3b00000b 020980 0a000002 0a000001            | reply [10.0.0.2 10.0.0.1] last hop external
            3b000010 030e0102 0a000001 0a000009 0a000003 | error from 10.0.0.1 to 10.0.0.9 (10.0.0.3 unreachable)
            3b00000d 030b0300 0a000001 0a000009 85       | error from 10.0.0.1 to 10.0.0.9 (option 133 not supported)
            3b000004 a0020007                            | ack request 7
            3b00000c 200a0007 0a000001 0a000009          | ack 7 from 10.0.0.1 to 10.0.0.9
            3b00000c 600a80c1 0a000002 0a000003          | route [10.0.0.2 10.0.0.3] 1 left salvage 3 first hop external
            """)
    void readsAndWritesEachOptionAsTheRfcDrawsIt(String hex, String meaning) {
        Packet<IPv4Address> packet = packet(hex);

        assertThat(format.read(packet)).isNull();
        assertThat(HeaderText.describe(packet, format)).isEqualTo("DSR " + meaning);
        assertThat(format.write(packet)).hasToString(hex.replace(" ", ""));
    }

    @ParameterizedTest
    @CsvSource({
        "3b00, TRUNCATED",
        "3b000008 a0020007, TRUNCATED",
        "11800001, FLOW_STATE",
        "3b000001 a0, BAD_OPTION_LENGTH",
        "3b000004 a0030007 00, BAD_OPTION_LENGTH",
        "3b000009 01071234 0a000009 00, BAD_OPTION_LENGTH",
        "3b000003 020100, BAD_OPTION_LENGTH",
        "3b00000c 030a0100 0a000001 0a000009, BAD_OPTION_LENGTH",
        "3b000008 a0020007 a0020008, CONFLICTING_OPTIONS",
        "3b00000c 01061234 0a000009 60020000, CONFLICTING_OPTIONS",
        "3b000008 60060002 0a000002, BAD_SEGMENTS_LEFT",
        "3b000008 60060001 e0000009, BAD_ADDRESS",
        "3b000008 60060001 0a000001, ROUTE_LOOP",
        "3b00000b 020900 0a000002 0a000002, ROUTE_LOOP",
        "3b000010 010e1234 0a000009 0a000002 0a000002, ROUTE_LOOP"
    })
    void namesWhatIsWrong(String hex, Fault expected) {
        Packet<IPv4Address> packet = packet(hex);
        Fault fault = format.read(packet);

        assertThat(fault == null ? format.checkRoutes(packet) : fault).isEqualTo(expected);
    }

    @Property(seed = "1")
    void aPayloadIsAlignedAndComesBackWhole(@ForAll @Size(max = 40) List<Byte> unknown, @ForAll byte[] payload) {
        Packet<IPv4Address> sent = packet(HexFormat.of().formatHex(payload));
        sent.nextHeader = 17;
        sent.options.add(new DSROption.Unknown<>(5, unknown));

        Message wire = format.write(sent);
        Packet<IPv4Address> received = packet(wire.toString());

        assertThat((wire.length() - payload.length) % 4).isZero();
        assertThat(format.read(received)).isNull();
        assertThat(received.options).isEqualTo(sent.options);
        assertThat(received.payload.toBytes()).isEqualTo(payload);
    }

    @Property(seed = "1", tries = 3000)
    void whateverIsAcceptedIsWrittenBackWithTheSameMeaning(@ForAll long seed) {
        Random random = new Random(seed);
        int[] types = {0, 1, 2, 3, 32, 96, 160, 224, 7};
        byte[] data = new byte[random.nextInt(20)];
        random.nextBytes(data);
        Message wire = Message.of(data)
                .push(6)
                .setU16(2, data.length + 2)
                .setU8(4, types[random.nextInt(types.length)])
                .setU8(5, data.length);
        Packet<IPv4Address> first = packet(wire.toString());

        if (format.read(first) == null) {
            Packet<IPv4Address> second = packet(format.write(first).toString());
            assertThat(format.read(second)).isNull();
            assertThat(format.optionsInOrder(second)).isEqualTo(format.optionsInOrder(first));
        }
    }

    private static Packet<IPv4Address> packet(String hex) {
        return new Packet<>(
                new CarrierHeader<>(SOURCE, DESTINATION, 64, 1, 0),
                Message.of(HexFormat.of().parseHex(hex.replace(" ", ""))));
    }
}
