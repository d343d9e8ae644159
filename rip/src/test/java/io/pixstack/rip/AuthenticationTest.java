package io.pixstack.rip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.RoutingKey;
import io.pixstack.api.config.Secret;
import io.pixstack.ip.routing.SequenceNumbers;
import io.pixstack.rip.internal.AuthenticationFormat;
import io.pixstack.sim.kit.TestStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuthenticationTest {
    private static final IPv4Address PEER = IPv4Address.parse("10.1.0.2");
    private static final String RESPONSE = "02020000" + "00020000ac100002ffffffff0000000000000001";

    private final TestStack test = new TestStack();

    /** Responses that BIRD sent, with the key "labkey". */
    @ParameterizedTest
    @CsvSource({
        "PASSWORD, 0, 02020000ffff00026c61626b65790000000000000000000000020000ac100002ffffffff0000000000000001",
        "MD5, 6b29470e, 02020000ffff0003002c01146b29470e000000000000000000020000ac100002ffffffff0000000000000001ffff0001a96ab6ed4ea72ffa628b3440e9bcf0b2",
        "HMAC_SHA256, 6b294716, 02020000ffff0003002c01206b294716000000000000000000020000ac100002ffffffff0000000000000001ffff0001ca69219d349d33f53857311734c1cc688b97c72c2561bd3b8ad8a73aa60870d4"
    })
    void signsAsBirdDoesAndAcceptsWhatItSends(RoutingKey.Algorithm algorithm, String sequence, String fromBird) {
        RoutingKey key = key(algorithm, 1, "labkey");
        Message received = hex(fromBird);

        assertThat(AuthenticationFormat.sign(hex(RESPONSE), key, Integer.parseInt(sequence, 16)))
                .hasToString(fromBird);
        assertThat(authenticator(key).accept(PEER, received)).isTrue();
        assertThat(received).hasToString(RESPONSE);
        assertThat(authenticator(key(algorithm, 1, "other")).accept(PEER, hex(fromBird)))
                .isFalse();
        assertThat(authenticator(key).accept(PEER, hex(RESPONSE))).isFalse();
        assertThat(test.events()).isNotEmpty().noneMatch(event -> event.text().contains("labkey"));
    }

    @Property(seed = "1")
    void aChangedOrCutMessageIsRefused(
            @ForAll RoutingKey.Algorithm algorithm,
            @ForAll @IntRange(max = 111) int place,
            @ForAll @IntRange(min = 1, max = 255) int change) {
        Assume.that(algorithm != RoutingKey.Algorithm.PASSWORD);
        RoutingKey key = key(algorithm, 1, "labkey");
        Message signed = AuthenticationFormat.sign(hex(RESPONSE), key, 7);
        int at = place % signed.length();

        assertThat(authenticator(key).accept(PEER, signed.copy().truncate(at))).isFalse();
        assertThat(authenticator(key).accept(PEER, signed.setU8(at, signed.getU8(at) ^ change)))
                .isFalse();
    }

    @Test
    void aReplayIsRefusedUntilItsSenderHasLongBeenSilent() {
        RoutingKey key = key(RoutingKey.Algorithm.MD5, 1, "labkey");
        Authenticator receiver = authenticator(key);
        BiPredicate<Integer, String> accepts =
                (sequence, body) -> receiver.accept(PEER, AuthenticationFormat.sign(hex(body), key, sequence));

        assertThat(accepts.test(5, RESPONSE)).isTrue();
        assertThat(accepts.test(5, RESPONSE)).as("the same again").isFalse();
        assertThat(accepts.test(5, RESPONSE.replace("ac10", "ac11")))
                .as("the rest of one update")
                .isTrue();
        assertThat(accepts.test(4, RESPONSE)).isFalse();
        assertThat(accepts.test(0, "01020000" + "0".repeat(38) + "10"))
                .as("a request")
                .isTrue();
        assertThat(test.drops()).isEqualTo(Map.of("rip.replay", 2L));
        test.advance(Duration.ofSeconds(181));
        assertThat(accepts.test(1, RESPONSE)).isTrue();
    }

    @Test
    void keysCanBeRolledOverAndNumbersGrowAcrossARestart() {
        RoutingKey old = key(RoutingKey.Algorithm.MD5, 1, "old");
        RoutingKey fresh = key(RoutingKey.Algorithm.HMAC_SHA256, 2, "new");
        Authenticator receiver = authenticator(old, fresh);
        Authenticator beforeRestart = authenticator(fresh);
        IntStream.range(0, 1000).forEach(i -> beforeRestart.sign(hex(RESPONSE)));

        assertThat(receiver.accept(PEER, authenticator(old).sign(hex(RESPONSE))))
                .isTrue();
        assertThat(receiver.accept(PEER, beforeRestart.sign(hex(RESPONSE)))).isTrue();
        assertThat(receiver.accept(PEER, authenticator(fresh).sign(hex(RESPONSE))))
                .isTrue();
    }

    @Test
    void routersExchangeRoutesOnlyWhereTheirKeysAgree() {
        Network network = new Network(RIPDialect.RIPV2, 1).line(0, 1, 2, 3);
        for (int node = 0; node < 4; node++) {
            RoutingKey key = key(RoutingKey.Algorithm.HMAC_SHA256, 1, node == 3 ? "wrong" : "right");
            network.start(node, Options.NONE.with(RIPProtocol.AUTHENTICATION, List.of(key)));
        }
        network.time.advance(Duration.ofMinutes(2));

        assertThat(network.route(0, network.links.get(2).subnet())).isPresent();
        assertThat(network.route(3, network.links.get(0).subnet())).isEmpty();
        assertThat(network.routers.get(1).drops()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(RoutingKey.Algorithm.class)
    void aRouterThatStartsDuringAnUpdateGetsTheWholeTableThoughUnicastsLag(RoutingKey.Algorithm algorithm) {
        Network network = new Network(RIPDialect.RIPV2, 1).line(0, 1);
        network.unicastLag = Duration.ofMillis(5);
        Options keyed = Options.NONE.with(RIPProtocol.AUTHENTICATION, List.of(key(algorithm, 1, "labkey")));
        List<IPv4Prefix> table = IntStream.range(0, 1000)
                .mapToObj(i -> IPv4Prefix.parse("172.%d.%d.0/24".formatted(16 + i / 256, i % 256)))
                .toList();
        network.start(0, keyed.with(RIPProtocol.ORIGINATE, table));
        network.time.advance(Duration.ofMillis(20));

        TestStack late = network.start(1, keyed);
        network.time.advance(Duration.ofSeconds(1));

        assertThat(late.drops()).isEmpty();
        assertThat(table).allMatch(prefix -> network.route(1, prefix).isPresent());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aKeyFileMayHaveAMarkAndALineEnd(String encoding, @TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("key"), "\uFEFFlab key\r\n".getBytes(encoding));

        assertThat(Secret.FROM_FILE.parse(file.toString()).bytes())
                .asString(UTF_8)
                .isEqualTo("lab key");
    }

    @Test
    void aKeyThatIsMistypedAsAnOptionIsNotRepeated() {
        Location line = new Location("a.yaml", 3);
        ConfigValue noSpace = new ConfigValue.Mapping(
                line,
                List.of(new ConfigValue.Entry(
                        new ConfigValue.Scalar(line, "key:hunter2"), new ConfigValue.Scalar(line, ""))));

        assertThatThrownBy(() -> RoutingKey.TYPE.parse(noSpace))
                .hasMessageStartingWith("a.yaml:3")
                .hasMessageNotContaining("hunter2");
    }

    private Authenticator authenticator(RoutingKey... keys) {
        Context context = test.context().forLayer("rip");
        return new Authenticator(context, List.of(keys), new SequenceNumbers(context), Duration.ofMinutes(3));
    }

    private static RoutingKey key(RoutingKey.Algorithm algorithm, int id, String text) {
        return new RoutingKey(algorithm, id, Secret.of(text.getBytes(UTF_8)), List.of());
    }

    private static Message hex(String hex) {
        return Message.of(HexFormat.of().parseHex(hex));
    }
}
