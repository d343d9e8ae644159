package io.pixstack.node.observe;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pixstack.api.Controls;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.file.Pcapng;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Describes packets with the {@link Decoder} plug-ins. No packet and no decoder can stop it. */
public final class Dissector {
    public static final int MAX_HEADERS = 32;

    private static final int BYTES_SHOWN = 24;
    private static final String LAYERS = "pixstack layers:";
    private static final Pattern LAYER = Pattern.compile("([^ +]{1,64})(?:\\+([0-9]{1,5}))?");

    /** Each filter without a decoder triples the work, and a capture file may claim any number of them. */
    private static final int MAX_LAYERS = 6;

    /** The overhead of a layer whose header is found by a protocol number, or by the link type. */
    private static final int FOUND_BY_NUMBER = -1;

    private static final Decoder.Key RAW_IP = Decoder.Key.linkType(Pcapng.LINKTYPE_RAW);
    private static final Decoder.Key IPV4 = Decoder.Key.etherType(IPv4Packets.ETHER_TYPE);

    private record Layer(String name, int overhead) {
        Decoder.Key key() {
            return Decoder.Key.layer(name);
        }
    }

    private final Map<Decoder.Key, Decoder> decoders = new HashMap<>();

    /** Of two decoders with one key, the first is used. */
    public Dissector(Iterable<Decoder> all) {
        all.forEach(decoder -> decoder.keys().forEach(key -> decoders.putIfAbsent(key, decoder)));
        all.forEach(decoder -> decoder.fallbackKeys().forEach(key -> decoders.putIfAbsent(key, decoder)));
    }

    public static Dissector load() {
        return new Dissector(ServiceLoader.load(Decoder.class));
    }

    /**
     * Lists an interface's layers for {@link #describe(int, String, byte[])}, bottom first, as in {@code pixstack layers:
     * ethernet repeat+4}. A layer that no protocol number leads to has the most bytes that it adds after its name.
     */
    public static String layersOf(NodeView node, String interfaceName) {
        StringBuilder text = new StringBuilder(LAYERS);
        for (NodeView.Part part : node.parts()) {
            if (part.interfaceName().equals(interfaceName) && part.component() instanceof Protocol<?> layer) {
                text.append(' ').append(part.provider().name());
                Optional<Filter> filter = Filter.within(layer);
                if (filter.isPresent() || onlyCarriesFrames(layer)) {
                    text.append('+').append(filter.map(Filter::overhead).orElse(0));
                }
            }
        }
        return text.toString();
    }

    /** A framing layer, such as KISS, adds no header to captured frames. */
    private static boolean onlyCarriesFrames(Protocol<?> layer) {
        return layer.addressType().equals(NoAddress.TYPE)
                && layer.xControl(Controls.PROTOCOL_NUMBER.with(IPv4Packets.ETHER_TYPE))
                        .isEmpty();
    }

    /** Returns one line, with the outermost header first. */
    public String describe(int linkType, byte[] frame) {
        return describe(linkType, "", frame);
    }

    /**
     * Returns one line for a frame from an interface whose layers are known, so that filters' headers are found too.
     *
     * @param layers what {@link #layersOf} gave; any other text is ignored
     */
    public String describe(int linkType, String layers, byte[] frame) {
        List<Layer> known = layers.startsWith(LAYERS)
                ? LAYER.matcher(layers.substring(LAYERS.length()))
                        .results()
                        .limit(MAX_LAYERS)
                        .map(word -> new Layer(
                                word.group(1),
                                word.group(2) == null ? FOUND_BY_NUMBER : Integer.parseInt(word.group(2))))
                        .toList()
                : List.of();
        Line line = new Line();
        Decoder.Key key = Decoder.Key.linkType(linkType);
        if (!decoders.containsKey(key) && known.stream().noneMatch(layer -> decoders.containsKey(layer.key()))) {
            line.headers.add("link type " + linkType + ", for which there is no decoder");
        }
        new Cursor(line, known, key).next(key, Message.of(frame));
        return String.join(" | ", line.headers);
    }

    /** The description so far. */
    private static final class Line {
        final List<String> headers = new ArrayList<>();
        int decoded;
        boolean endsInData;

        /** More decoded headers score higher. Leftover data lowers the score, since a decoder shows the wrong bytes as data. */
        int score() {
            return 2 * decoded - (endsInData ? 1 : 0);
        }
    }

    /** The layers that are still to be decoded, and the key to use after a filter's header. */
    private final class Cursor implements Dissection {
        private final Line line;
        private final List<Layer> layers;
        private final Decoder.Key keyAfterFilter;

        Cursor(Line line, List<Layer> layers, Decoder.Key keyAfterFilter) {
            this.line = line;
            this.layers = layers;
            this.keyAfterFilter = keyAfterFilter;
        }

        @Override
        public void describe(String text) {
            line.headers.add(Text.escape(text));
        }

        @Override
        public boolean knows(Decoder.Key key) {
            return decoders.containsKey(key.equals(Decoder.Key.ABOVE) ? keyAfterFilter : key);
        }

        @Override
        public void next(Decoder.Key wanted, Message rest) {
            Decoder.Key key = wanted.equals(Decoder.Key.ABOVE) ? keyAfterFilter : wanted;
            if (layers.isEmpty()) {
                decode(key, rest);
                return;
            }
            Layer layer = layers.get(0);
            Cursor inside = new Cursor(line, layers.subList(1, layers.size()), key);
            if (layer.overhead() == FOUND_BY_NUMBER) {
                inside.enterProtocol(layer, key, rest);
            } else {
                inside.enterFilter(layer, key, rest);
            }
        }

        private void enterProtocol(Layer layer, Decoder.Key key, Message rest) {
            Decoder own = decoders.get(layer.key());
            if (own != null
                    && own.keys().stream().allMatch(each -> each.registry().startsWith("layer "))) {
                decode(layer.key(), rest);
            } else if (key.equals(RAW_IP) && rest.length() > 0) {
                enterRawIP(own, rest);
            } else if (own == null || own.keys().contains(key)) {
                decode(key, rest);
            } else {
                // The layer has a protocol number, and a frame that lacks the number has gone round it.
                next(key, rest);
            }
        }

        /** Raw IP has no header. Its first nibble is its protocol number, unless a filter's header hides that. */
        private void enterRawIP(@Nullable Decoder ofTheLink, Message rest) {
            Decoder.Key nibble = Decoder.Key.firstNibble(rest.getU8(0) >> 4);
            if (ofTheLink != null && ofTheLink.keys().contains(nibble)) {
                decode(nibble, rest);
            } else {
                next(layers.stream().anyMatch(each -> each.overhead() > 0) ? IPV4 : RAW_IP, rest);
            }
        }

        private void enterFilter(Layer layer, Decoder.Key key, Message rest) {
            if (knows(layer.key())) {
                decode(layer.key(), rest);
            } else if (layer.overhead() > 0 && decodesBetterAfter(layer.overhead(), rest)) {
                describe(layer.name() + " header "
                        + HexFormat.of().formatHex(rest.getBytes(0, Math.min(layer.overhead(), BYTES_SHOWN))));
                next(key, rest.pop(layer.overhead()));
            } else {
                next(key, rest);
            }
        }

        /** Tells a header from a trailer, for a filter that has no decoder. */
        private boolean decodesBetterAfter(int header, Message rest) {
            return rest.length() >= header && trial(rest.copy().pop(header)) > trial(rest.copy());
        }

        private int trial(Message rest) {
            Line trial = new Line();
            trial.decoded = line.decoded;
            new Cursor(trial, layers, keyAfterFilter).next(keyAfterFilter, rest);
            return trial.score();
        }

        private void decode(Decoder.Key key, Message rest) {
            Decoder decoder = decoders.get(key);
            if (decoder == null) {
                data(rest);
            } else if (line.decoded++ < MAX_HEADERS) {
                try {
                    decoder.decode(key, rest, this);
                } catch (RuntimeException e) {
                    describe("the decoder of " + key.describe() + " failed: " + e);
                }
            } else if (line.decoded == MAX_HEADERS + 1) {
                describe("more than " + MAX_HEADERS + " headers");
            }
        }

        @Override
        public void data(Message rest) {
            if (rest.length() == 0) {
                return;
            }
            line.endsInData = true;
            byte[] start = rest.getBytes(0, Math.min(rest.length(), BYTES_SHOWN));
            boolean text = IntStream.range(0, start.length)
                    .allMatch(i -> start[i] >= ' ' || start[i] == '\r' || start[i] == '\n');
            describe(rest.length()
                    + (rest.length() == 1 ? " byte " : " bytes ")
                    + (text
                            ? '"' + new String(start, US_ASCII) + '"'
                            : HexFormat.of().formatHex(start))
                    + (start.length < rest.length() ? "..." : ""));
        }
    }
}
