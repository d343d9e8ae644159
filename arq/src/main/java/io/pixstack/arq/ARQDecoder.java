package io.pixstack.arq;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.util.RecentMap;
import io.pixstack.api.util.Text;
import io.pixstack.arq.internal.wire.BundleFormat;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.Frame.Ack;
import io.pixstack.arq.internal.wire.Frame.Fragment;
import io.pixstack.arq.internal.wire.FrameFormat;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/**
 * Describes the frames of the reliable hop. It remembers recent fragments, and shows a bundle's packets with the frame
 * that completes it.
 */
public final class ARQDecoder implements Decoder {
    private static final int MAX_FRAGMENTS = 1024;
    private static final int ETHERNET_ADDRESSES = 12;

    private record Place(String ends, int sequence) {
        Place plus(int step) {
            return new Place(ends, (sequence + step) & 0xffff);
        }
    }

    private final Map<Place, Fragment> recent = new RecentMap<>(() -> MAX_FRAGMENTS);

    public ARQDecoder() {}

    @Override
    public List<Key> keys() {
        return List.of(Key.etherType(ReliableHop.ETHER_TYPE), Key.layer("arq"));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        decode(new byte[ETHERNET_ADDRESSES], packet, out, (number, inner) -> out.next(Key.etherType(number), inner));
    }

    /**
     * Describes a frame for a link's own decoder.
     *
     * @param ends the bytes of the transmitter's address and then of the addressee's
     * @param packets describes a packet that has a protocol number
     */
    public void decode(byte[] ends, Message bytes, Dissection out, BiConsumer<Integer, Message> packets) {
        Frame frame = FrameFormat.read(bytes.view());
        if (frame == null) {
            out.describe("ARQ malformed");
            out.data(bytes);
            return;
        }
        out.describe(describe(frame));
        Fragment fragment = frame.fragment();
        Message data = fragment == null ? null : fragment.data();
        if (fragment == null || data == null) {
            return;
        }
        Message bundle = join(new Place(HexFormat.of().formatHex(ends), fragment.sequence()), fragment, data);
        if (bundle.length() == 0) {
            return;
        }
        List<BundleFormat.Packet> contents = BundleFormat.read(bundle, true, ends);
        if (contents == null) {
            out.describe("malformed bundle");
            return;
        }
        out.describe((BundleFormat.isExpress(bundle) ? "express " : "") + "bundle of " + contents.size()
                + (BundleFormat.isDeflated(bundle)
                        ? ", " + BundleFormat.inflatedLength(bundle) + " bytes deflated to " + bundle.length()
                        : ""));
        contents.forEach(packet -> packets.accept(packet.number(), packet.message()));
    }

    /** Returns the whole bundle of which a fragment is part, or an empty message while another part is missing. */
    private synchronized Message join(Place place, Fragment fragment, Message data) {
        recent.put(place, new Fragment(fragment.sequence(), fragment.first(), fragment.last(), null, data.copy()));
        Deque<Message> parts = new ArrayDeque<>(List.of(data));
        Message bundle = Message.allocate(0);
        if ((fragment.first() || gather(place, -1, parts)) && (fragment.last() || gather(place, 1, parts))) {
            parts.forEach(part -> bundle.append(part.toBytes()));
        }
        return bundle;
    }

    /** Adds the fragments before or after one, and returns whether they reach that end of the bundle. */
    private boolean gather(Place from, int step, Deque<Message> parts) {
        for (Place place = from.plus(step); ; place = place.plus(step)) {
            Fragment other = recent.get(place);
            Message data = other == null ? null : other.data();
            if (other == null || data == null) {
                return false;
            }
            // Skip an express bundle, which is one frame and may come between the fragments of another.
            if (!(other.first() && other.last())) {
                if (step < 0) {
                    parts.addFirst(data);
                } else {
                    parts.addLast(data);
                }
                if (other.first() || other.last()) {
                    return other.first() == (step < 0);
                }
            }
        }
    }

    private static String describe(Frame frame) {
        if (frame.listens()) {
            return "ARQ open call, listens for " + Text.duration(frame.remaining());
        }
        StringJoiner text = new StringJoiner(", ", "ARQ ", "").setEmptyValue("ARQ nothing to send");
        if (frame.ack() != null) {
            text.add(describe(frame.ack()));
        }
        if (frame.briefAck() != null) {
            text.add("brief ack " + frame.briefAck().next());
        }
        if (frame.fragment() != null) {
            text.add(describe(frame.fragment()));
        }
        if (frame.contention() > 0) {
            text.add((frame.isProbe() ? "failures " : "window ") + frame.contention());
        }
        if (frame.wantsCalls()) {
            text.add("wants calls");
        }
        if (frame.poll()) {
            text.add(frame.remaining().isZero() ? "poll" : "poll in " + Text.duration(frame.remaining()));
        } else if (!frame.remaining().isZero()) {
            text.add("ends in " + Text.duration(frame.remaining()));
        }
        return frame.more() ? text.add("more").toString() : text.toString();
    }

    private static String describe(Ack ack) {
        String time = Text.duration(ack.time());
        if (ack.order() == Frame.Order.RESET) {
            return "reset of " + ack.next() + " remembering " + time;
        }
        String later =
                ack.later().stream().mapToObj(bit -> "+" + (bit + 1)).collect(Collectors.joining(" ", " [", "]"));
        String order = ack.invites()
                ? (ack.order() == Frame.Order.INVITE ? " invite for " : " invite again for ") + time
                : ack.time().isZero() ? "" : " wait " + time;
        return "ack " + ack.next() + (ack.later().isEmpty() ? "" : later) + " credit " + ack.credit() + order;
    }

    private static String describe(Fragment fragment) {
        Message data = fragment.data();
        return (data == null ? "probe " : "fragment ")
                + fragment.sequence()
                + (fragment.first() ? " first" : "")
                + (fragment.last() ? " last" : "")
                + (fragment.opening() == null ? "" : " opening")
                + (data == null ? "" : " of " + data.length() + " bytes");
    }
}
