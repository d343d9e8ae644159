package io.pixstack.keynet.internal;

import io.pixstack.api.Message;
import io.pixstack.keynet.KeyAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads and writes routing packets. */
public final class RoutingFormat {
    public static final int TYPE = 0x10;
    public static final int MIN_MTU = 160;

    private static final int FIXED_HEADER = 30;
    private static final int ITEM_HEADER = 2;
    private static final int PADDING = 0;
    private static final int ADVERT = 1;
    private static final int ROUTE = 2;
    private static final int SUMMARY_REQUEST = 3;
    private static final int ADVERT_REQUEST = 4;
    private static final int NUMBER_REQUEST = 5;
    private static final int ECHO = 6;
    private static final int REPEAT_REQUEST = 7;

    /** The length of each type of item. */
    private static final int[] LENGTHS = {0, 4 + Advert.LENGTH, 24, 4, 20, 25, 4 + Advert.LENGTH, 8};

    private RoutingFormat() {}

    public static int headerLength(int heard) {
        return FIXED_HEADER + 2 * heard;
    }

    /** Returns how many neighbours a hello can list, and still leave room for any item. */
    public static int maxHeard(int mtu) {
        return (mtu - FIXED_HEADER - ITEM_HEADER - LENGTHS[ADVERT]) / 2;
    }

    public static int length(RoutingPacket.Item item) {
        return ITEM_HEADER + LENGTHS[typeOf(item)];
    }

    /** Returns a packet, less the items of types that it does not know; or null if it is malformed. */
    public static @Nullable RoutingPacket read(Message from) {
        if (from.length() < FIXED_HEADER || from.length() < headerLength(from.getU8(29))) {
            return null;
        }
        List<Integer> heard = IntStream.range(0, from.getU8(29))
                .mapToObj(i -> from.getU16(headerLength(i)))
                .toList();
        List<RoutingPacket.Item> items = new ArrayList<>();
        for (int at = headerLength(heard.size());
                at < from.length() && from.getU8(at) != PADDING;
                at += ITEM_HEADER + from.getU8(at + 1)) {
            int type = from.getU8(at);
            if (at + ITEM_HEADER > from.length()
                    || at + ITEM_HEADER + from.getU8(at + 1) > from.length()
                    || (type < LENGTHS.length && from.getU8(at + 1) < LENGTHS[type])) {
                return null;
            }
            if (type < LENGTHS.length) {
                items.add(readItem(type, from, at + ITEM_HEADER));
            }
        }
        return new RoutingPacket(
                new RoutingPacket.Hello(
                        KeyAddress.TYPE.read(from, 1),
                        from.getInt(17),
                        from.getU16(21),
                        from.getU16(23),
                        from.getInt(25),
                        heard),
                items);
    }

    public static Message write(RoutingPacket packet) {
        RoutingPacket.Hello hello = packet.hello();
        Message to = Message.allocate(headerLength(hello.heard().size())).setU8(0, TYPE);
        KeyAddress.TYPE.write(hello.sender(), to, 1);
        to.setInt(17, hello.tag())
                .setU16(21, hello.counter())
                .setU16(23, hello.holdSeconds())
                .setInt(25, hello.digest())
                .setU8(29, hello.heard().size());
        for (int i = 0; i < hello.heard().size(); i++) {
            to.setU16(headerLength(i), hello.heard().get(i));
        }
        for (RoutingPacket.Item item : packet.items()) {
            int at = to.length();
            to.append(length(item)).setU8(at, typeOf(item)).setU8(at + 1, length(item) - ITEM_HEADER);
            writeItem(item, to, at + ITEM_HEADER);
        }
        return to;
    }

    private static int typeOf(RoutingPacket.Item item) {
        if (item instanceof RoutingPacket.Update update) {
            return update.advert() == null ? ROUTE : ADVERT;
        } else if (item instanceof RoutingPacket.SummaryRequest) {
            return SUMMARY_REQUEST;
        } else if (item instanceof RoutingPacket.AdvertRequest) {
            return ADVERT_REQUEST;
        } else if (item instanceof RoutingPacket.RepeatRequest) {
            return REPEAT_REQUEST;
        }
        return item instanceof RoutingPacket.NumberRequest ? NUMBER_REQUEST : ECHO;
    }

    private static RoutingPacket.Item readItem(int type, Message from, int at) {
        return switch (type) {
            case ADVERT -> {
                Advert advert = new Advert(from.getBytes(at + 4, Advert.LENGTH));
                yield new RoutingPacket.Update(readClaim(from, at, advert.address(), advert.number()), advert);
            }
            case ROUTE ->
                new RoutingPacket.Update(
                        readClaim(from, at, KeyAddress.TYPE.read(from, at + 4), from.getInt(at + 20)), null);
            case SUMMARY_REQUEST -> new RoutingPacket.SummaryRequest(from.getInt(at));
            case ADVERT_REQUEST -> new RoutingPacket.AdvertRequest(from.getInt(at), KeyAddress.TYPE.read(from, at + 4));
            case NUMBER_REQUEST ->
                new RoutingPacket.NumberRequest(
                        from.getInt(at), KeyAddress.TYPE.read(from, at + 4), from.getInt(at + 20), from.getU8(at + 24));
            case REPEAT_REQUEST ->
                new RoutingPacket.RepeatRequest(from.getInt(at), from.getU16(at + 4), from.getU16(at + 6));
            default -> new RoutingPacket.Echo(from.getInt(at), new Advert(from.getBytes(at + 4, Advert.LENGTH)));
        };
    }

    private static Claim readClaim(Message from, int at, KeyAddress address, int number) {
        int limit = from.getU16(at + 2);
        return new Claim(address, number, from.getU16(at), limit & Claim.LARGEST_MTU, limit > Claim.LARGEST_MTU);
    }

    private static void writeItem(RoutingPacket.Item item, Message to, int at) {
        if (item instanceof RoutingPacket.Directed request) {
            to.setInt(at, request.to());
        }
        if (item instanceof RoutingPacket.Update update) {
            Claim claim = update.claim();
            to.setU16(at, claim.distance()).setU16(at + 2, claim.limit());
            if (update.advert() != null) {
                update.advert().write(to, at + 4);
            } else {
                KeyAddress.TYPE.write(claim.address(), to.setInt(at + 20, claim.number()), at + 4);
            }
        } else if (item instanceof RoutingPacket.AdvertRequest request) {
            KeyAddress.TYPE.write(request.origin(), to, at + 4);
        } else if (item instanceof RoutingPacket.NumberRequest request) {
            KeyAddress.TYPE.write(
                    request.origin(), to.setInt(at + 20, request.number()).setU8(at + 24, request.hopLimit()), at + 4);
        } else if (item instanceof RoutingPacket.RepeatRequest request) {
            to.setU16(at + 4, request.first()).setU16(at + 6, request.last());
        } else if (item instanceof RoutingPacket.Echo echo) {
            echo.advert().write(to, at + 4);
        }
    }
}
