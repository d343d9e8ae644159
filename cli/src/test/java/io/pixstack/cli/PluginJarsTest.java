package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.LayerProvider;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginJarsTest {
    private static final String LAYER = """
            public class %s implements io.pixstack.api.plugin.LayerProvider {
                public String name() { return %s; }
                public String summary() { return "From a jar."; }
                public io.pixstack.api.Protocol<?> create(io.pixstack.api.plugin.LayerSetup setup) {
                    return new io.pixstack.api.Filter() {
                        public void down(Message message, Consumer<Message> next) { next.accept(message); }
                        public void up(Message message, Consumer<Message> next) { next.accept(message); }
                    }.over(setup.below());
                }
            }
            """;
    private static final String DECODER = """
            public class %s implements io.pixstack.api.plugin.Decoder {
                public java.util.List<Key> keys() { return java.util.List.of(Key.linkType(%s)); }
                public void decode(Key key, Message packet, io.pixstack.api.plugin.Dissection out) {
                    out.describe("seen by the plug-in");
                }
            }
            """;

    @TempDir
    Path folder;

    @Test
    void layersComeFromEveryJarWhereverItIsNamed() throws IOException {
        String one = jar("One", LayerProvider.class, LAYER, "\"one\"");
        String two = jar("Two", LayerProvider.class, LAYER, "\"two\"");
        String node = Files.writeString(
                        folder.resolve("a.yaml"), "interfaces: {lan: {layers: [{ethernet: {device: eth0}}, one, two]}}")
                .toString();

        Invoked checked = Invoked.pixstack("--plugin", one, "check", node, "--plugin", two, "--plugin", two);
        assertThat(checked.status()).as(checked.err()).isZero();
        assertThat(Invoked.pixstack("--plugin", one, "help", "one").out()).contains("one: From a jar.");
        assertThat(Invoked.pixstack("check", node).err()).contains("unknown layer 'one'");
    }

    @Test
    void aDecoderComesFromAJar() throws IOException {
        ByteBuffer pcap = ByteBuffer.allocate(41)
                .putInt(0xa1b2c3d4)
                .putInt(0x00020004)
                .putLong(0)
                .putInt(65_535)
                .putInt(147);
        Path capture = Files.write(
                folder.resolve("a.pcap"), pcap.putLong(0).putInt(1).putInt(1).array());
        String jar = jar("Mine", Decoder.class, DECODER, "147");
        assertThat(Invoked.pixstack("decode", capture.toString(), "--plugin", jar)
                        .out())
                .contains("seen by the plug-in");
    }

    @Test
    void aClashNamesBothOwners() throws IOException {
        assertRefused(
                "PixStack itself already has a layer named 'kiss'",
                jar("Kiss", LayerProvider.class, LAYER, "\"KISS\""));
        assertRefused("already has a decoder for link type 1", jar("Ether", Decoder.class, DECODER, "1"));
        String first = jar("First", LayerProvider.class, LAYER, "\"same\"");
        assertRefused(
                first + " already has a layer named 'same'",
                first,
                jar("Second", LayerProvider.class, LAYER, "\"same\""));
    }

    @Test
    void anEtherTypeIsNamedInHexWithItsOwnerAndAFallbackGivesWay() throws IOException {
        assertRefused(
                "already has a decoder for EtherType 0x88B5, in KeynetDecoder",
                jar("Twin", Decoder.class, DECODER.replace("linkType", "etherType"), "0x88b5"));
        assertThat(Invoked.pixstack("--plugin", jar("Cooked", Decoder.class, DECODER, "276"), "help")
                        .status())
                .isZero();
    }

    @Test
    void aBadJarIsNamedWithItsCure() throws IOException {
        assertRefused("no such file", folder.resolve("absent.jar").toString());
        assertRefused("not a jar", folder.toString());
        assertRefused(
                "not a jar",
                Files.writeString(folder.resolve("text.jar"), "text").toString());
        assertRefused("lists no plug-in", jar("Unlisted", Runnable.class, LAYER, "\"x\""));
        assertRefused("is not a Decoder", jar("Misfiled", Decoder.class, LAYER, "\"x\""));
        assertRefused("does not hold it", jar("Missing", Decoder.class, "class Not%s {} // %s", ""));
        assertRefused("failed to describe itself", jar("Nameless", LayerProvider.class, LAYER, "null"));
    }

    private static void assertRefused(String words, String... jars) {
        Stream<String> options = Stream.of(jars).map(jar -> "--plugin=" + jar);
        Invoked result = Invoked.pixstack(
                Stream.concat(Stream.of("check", "a.yaml"), options).toArray(String[]::new));
        assertThat(result.status()).isEqualTo(Main.BAD_INPUT);
        assertThat(result.err())
                .startsWith(jars[jars.length - 1])
                .contains(words)
                .hasLineCount(1);
    }

    /** Compiles one class, which is thus on no class path but the jar's. */
    private String jar(String name, Class<?> service, String source, String detail) throws IOException {
        Path classes = Files.createDirectories(folder.resolve(name));
        Path file = Files.writeString(
                classes.resolve(name + ".java"),
                "import io.pixstack.api.Message; import java.util.function.Consumer; "
                        + source.formatted(name, detail));
        Files.writeString(
                Files.createDirectories(classes.resolve("META-INF/services")).resolve(service.getName()), name);
        String jar = folder.resolve(name + ".jar").toString();
        tool("javac", "-proc:none", "-cp", System.getProperty("java.class.path"), file.toString());
        tool("jar", "cf", jar, "-C", classes.toString(), ".");
        return jar;
    }

    private static void tool(String name, String... arguments) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
