package io.pixstack.node.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.util.Text;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Describes packets with the {@link Decoder} plug-ins. No packet and no decoder can stop it. */
public final class Dissector {
    public static final int MAX_HEADERS = 32;

    private static final int BYTES_SHOWN = 24;

    private final Map<Decoder.Key, Decoder> decoders = new HashMap<>();

    /** Of two decoders with one key, the first is used. */
    public Dissector(Iterable<Decoder> all) {
        all.forEach(decoder -> decoder.keys().forEach(key -> decoders.putIfAbsent(key, decoder)));
        all.forEach(decoder -> decoder.fallbackKeys().forEach(key -> decoders.putIfAbsent(key, decoder)));
    }

    public static Dissector load() {
        return new Dissector(ServiceLoader.load(Decoder.class));
    }

    /** Returns one line, with the outermost header first. */
    public String describe(int linkType, byte[] frame) {
        Headers headers = new Headers();
        Decoder.Key key = Decoder.Key.linkType(linkType);
        if (!headers.knows(key)) {
            headers.describe("link type " + linkType + ", for which there is no decoder");
        }
        headers.next(key, Message.of(frame));
        return headers.line.toString();
    }

    private final class Headers implements Dissection {
        private final StringJoiner line = new StringJoiner(" | ");
        private int decoded;

        @Override
        public void describe(String text) {
            line.add(Text.escape(text));
        }

        @Override
        public boolean knows(Decoder.Key key) {
            return decoders.containsKey(key);
        }

        @Override
        public void next(Decoder.Key key, Message rest) {
            Decoder decoder = decoders.get(key);
            if (decoder == null) {
                data(rest);
            } else if (decoded++ < MAX_HEADERS) {
                try {
                    decoder.decode(key, rest, this);
                } catch (RuntimeException e) {
                    describe("the decoder of " + key.describe() + " failed: " + e);
                }
            } else if (decoded == MAX_HEADERS + 1) {
                describe("more than " + MAX_HEADERS + " headers");
            }
        }

        @Override
        public void data(Message rest) {
            if (rest.length() == 0) {
                return;
            }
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
