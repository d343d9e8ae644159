package io.pixstack.rip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.ip.IPProtocol;
import io.pixstack.rip.internal.Fault;
import io.pixstack.rip.internal.RIPMessage;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Packets that the course's reference nodes sent, each followed in the file by a line that says what it holds. */
class ReferencePacketsTest {
    static Stream<List<String>> packets() throws IOException {
        List<String> lines = Files.readAllLines(Path.of("src/test/resources/lnx-packets.txt"));
        return IntStream.range(0, lines.size() / 2).mapToObj(i -> List.of(lines.get(2 * i), lines.get(2 * i + 1)));
    }

    @ParameterizedTest
    @MethodSource("packets")
    void passesThroughIpAndHasTheStatedValues(List<String> lines) {
        Matcher packet = Pattern.compile("(\\d{4})\\w? \\S+ (\\w+)").matcher(lines.get(0));
        Matcher stated = Pattern.compile(" *(\\S+)>(\\S+) p(\\d+) ttl(\\d+) .* ckok (?:cmd(\\d) n(\\d+) *(.*)|b'(.*)')")
                .matcher(lines.get(1));
        assertThat(packet.matches() && stated.matches()).isTrue();
        TestStack test = new TestStack();
        TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE).handle(Controls.PROTOCOL_NUMBER, type -> 0);
        test.stack()
                .addInterface(
                        "link",
                        new InterfaceAddress(
                                IPv4Address.parse(stated.group(2)), IPv4Prefix.parse(stated.group(1) + "/32")),
                        List.of(link));
        List<Message> payloads = new ArrayList<>();
        new IPProtocol(test.stack(), Options.NONE)
                .addHandler(Integer.parseInt(stated.group(3)), (envelope, payload) -> {
                    assertThat(envelope.source()).hasToString(stated.group(1));
                    assertThat(envelope.ttl()).hasToString(stated.group(4));
                    payloads.add(payload.copy());
                });

        link.inject(Participants.NONE, Message.of(HexFormat.of().parseHex(packet.group(2))));

        assertThat(payloads).hasSize(1);
        if (stated.group(8) != null) {
            assertThat(payloads.get(0).toBytes()).asString(UTF_8).isEqualTo(stated.group(8));
            return;
        }
        int year = Integer.parseInt(packet.group(1));
        RIPDialect dialect = year < 2018 ? RIPDialect.LNX2 : year < 2023 ? RIPDialect.LNX3 : RIPDialect.LNX4;
        List<Fault> faults = new ArrayList<>();
        RIPMessage message = dialect.format().read(payloads.get(0), faults::add);
        assertThat(faults).isEmpty();
        assertThat(message.kind())
                .isEqualTo(
                        stated.group(5).equals("1") ? RIPMessage.Kind.WHOLE_TABLE_REQUEST : RIPMessage.Kind.RESPONSE);
        assertThat(message.entries()).hasSize(Integer.parseInt(stated.group(6)));
        // Generation 3's masks are ignored, and the file lists only the start of a long message.
        assertThat(message.entries().stream()
                        .map(entry -> "[" + entry.metric() + " "
                                + entry.prefix().network()
                                + (dialect == RIPDialect.LNX4
                                        ? " %08x]".formatted(entry.prefix().mask())
                                        : "]"))
                        .collect(Collectors.joining()))
                .startsWith(dialect == RIPDialect.LNX3 ? stated.group(7).replaceAll(" \\w{8}]", "]") : stated.group(7));
    }
}
