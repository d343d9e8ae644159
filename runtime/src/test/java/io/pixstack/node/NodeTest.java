package io.pixstack.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Route;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.LayerProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class NodeTest {
    static final String FILE = """
            name: hill
            interfaces:
              radio:
                address: 10.0.0.1/24
                layers:
                  - wire: {port: p0}
                  - tag: {mesh: {max-hops: 3}}
            protocols:
              - extra
              - net: {ttl: 9}
            routes:
              - {to: default, via: 10.0.0.254}
            """;

    private final Toys toys = new Toys();

    @Test
    void buildsLayersThenImpliedThenListedProtocolsAndClosesInReverse() {
        Node node = toys.build(FILE);

        assertThat(node.stack().components().get(0).xControl(Toys.TTL.get())).contains(9);
        assertThat(node.stack().routes().find(IPv4Prefix.DEFAULT).map(Route::gateway))
                .contains(IPv4Address.parse("10.0.0.254"));
        assertThat(node.addresses()).containsExactly(IPv4Address.parse("10.0.0.1"));
        node.close();
        assertThat(toys.history)
                .containsExactly(
                        "make radio.wire",
                        "make radio.tag",
                        "make net",
                        "make extra",
                        "close extra",
                        "close net",
                        "close radio.tag",
                        "close radio.wire");
    }

    @Test
    void aNodeWithoutAnAddressGetsNoImpliedProtocol() {
        assertThat(toys.build("interfaces: {w: {layers: [wire: {port: p}]}}")
                        .stack()
                        .components())
                .isEmpty();
    }

    @Test
    void aSpecCanBeWrittenInCode() {
        NodeSpec.Part<LayerProvider> wire =
                new NodeSpec.Part<>(toys.plugins.layer("wire"), Options.NONE.with(Toys.PORT, "p"), Location.NOWHERE);
        NodeSpec spec = new NodeSpec(
                "n",
                List.of(new NodeSpec.Interface("w", null, List.of(wire), Location.NOWHERE)),
                List.of(),
                List.of(),
                Location.NOWHERE);

        assertThat(Node.check(spec, toys.plugins).description()).endsWith("    wire  MTU 100  port: p");
    }

    @Test
    void anUnnamedNodeIsNamedAfterItsFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("north ridge.yaml"), FILE.replace("name: hill", "version: 1"));

        assertThat(NodeSpec.read(file, toys.plugins).name()).isEqualTo("north-ridge");
    }

    @Test
    void checkShowsTheStackWithoutCallingADriver() {
        Node.Checked checked = Node.check(toys.spec(FILE), toys.plugins);

        assertThat(checked.description())
                .containsExactly(
                        "node hill",
                        "  interface radio, 10.0.0.1/24, layers bottom first",
                        "    wire  MTU 100  port: p0",
                        "    tag   MTU 96   mesh: {max-hops: 3}",
                        "  protocol net  ttl: 9",
                        "  protocol extra",
                        "  route 0.0.0.0/0 via 10.0.0.254");
        assertThat(checked.warnings()).containsExactly("extra: this is unwise");
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of("name:", "nmae:", "1: unknown key 'nmae'; did you mean 'name'?"),
                Arguments.of("name: hill", "name: a b", "1: 'a b' cannot be a name"),
                Arguments.of("name: hill", "name:", "1: the name is missing"),
                Arguments.of("name: hill", "novel: 1\nversion: 2", "2: this file is of version 2"),
                Arguments.of("address", "adress", "4: unknown key 'adress'; did you mean 'address'?"),
                Arguments.of("10.0.0.1/24", "10.0.0.1", "4: '10.0.0.1' needs a prefix length"),
                Arguments.of("10.0.0.1/24", "10.0.0.0/24", "4: 10.0.0.0 stands for the whole of 10.0.0.0/24"),
                Arguments.of("10.0.0.1/24", "224.0.0.1/24", "4: 224.0.0.1 cannot be a node's address"),
                Arguments.of("- wire", "- wier", "6: unknown layer 'wier'; did you mean 'wire'?"),
                Arguments.of("{port: p0}", "{}", "6: 'port' is missing"),
                Arguments.of("wire: {port: p0}", "tag", "6: tag cannot be the bottom layer"),
                Arguments.of("tag: {mesh: {max-hops: 3}}", "wire: {port: p1}", "7: wire cannot sit on wire"),
                Arguments.of("- tag", "- net", "7: 'net' is a protocol, not a layer"),
                Arguments.of("- tag", "  tag", "7: 'tag' is in the same item as 'wire'"),
                Arguments.of("max-hops: 3", "max-hops: 30", "7: '30' is not allowed here"),
                Arguments.of("- extra", "- exrta", "9: unknown protocol 'exrta'; did you mean 'extra'?"),
                Arguments.of("- extra", "- extra: {refuse: true}", "9: extra refuses"),
                Arguments.of("- extra", "- net", "10: the protocol 'net' is given twice"),
                Arguments.of("10.0.0.254", "10.9.9.9", "12: the gateway 10.9.9.9 is on none of"),
                Arguments.of("10.0.0.254", "10.0.0.1", "12: the gateway 10.0.0.1 is this node itself"),
                Arguments.of(
                        "routes:",
                        "routes:\n  - {to: 0.0.0.0/0, via: 10.0.0.254}",
                        "13: a route to 0.0.0.0/0 via 10.0.0.254 is given twice"),
                Arguments.of(FILE, "interfaces:\n  w: {address: 10.0.0.1/8}", "2: the interface 'w' has no layers"),
                Arguments.of(FILE, "interfaces:", "1: there are no interfaces"),
                Arguments.of(FILE, "# soon", " there is nothing here"),
                Arguments.of(FILE, "seed: 1\nnodes: {a: a.yaml}", "1: this is a lab file"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeGetsItsLineFromBothBuildAndCheckAndLeavesNothingOpen(String right, String wrong, String message) {
        String file = FILE.replace(right, wrong);

        assertThatThrownBy(() -> toys.build(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("n.yaml:" + message);
        assertThatThrownBy(() -> Node.check(toys.spec(file), toys.plugins)).hasMessageStartingWith("n.yaml:" + message);
        assertThat(history("close ")).containsExactlyInAnyOrderElementsOf(history("make "));
    }

    @Property(seed = "1", tries = 2000)
    void aMistypedFileIsBuiltOrRefusedByName(
            @ForAll @IntRange(max = 200) int at,
            @ForAll @IntRange(max = 12) int removed,
            @ForAll
                    @net.jqwik.api.constraints.Chars({
                        ' ', '\n', '\t', ':', '-', '{', '}', '[', ']', '"', '\'', '&', '*', '!', '|', '>', '%', '?',
                        '\\', ',', '#', '<', 'x', 'U', '1'
                    })
                    @net.jqwik.api.constraints.StringLength(max = 5)
                    String typed) {
        String file = FILE.substring(0, at) + typed + FILE.substring(Math.min(FILE.length(), at + removed));
        try {
            assertThat(Node.check(toys.spec(file), toys.plugins).description()).isNotEmpty();
        } catch (BadInputException e) {
            assertThat(e.getMessage()).matches("n\\.yaml:[0-9]+: \\P{Cc}+");
        }
    }

    private List<String> history(String verb) {
        return toys.history.stream()
                .filter(line -> line.startsWith(verb))
                .map(line -> line.substring(verb.length()))
                .toList();
    }
}
