package io.pixstack.keynet.internal;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.security.Key;
import java.util.List;
import java.util.StringJoiner;

/** Describes keynet's packets. It checks no signature. */
public final class KeynetDecoder implements Decoder {
    @Override
    public List<Key> keys() {
        return DataFormat.PID.keys();
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        RoutingPacket routing =
                packet.length() > 0 && packet.getU8(0) == RoutingFormat.TYPE ? RoutingFormat.read(packet) : null;
        if (routing != null) {
            RoutingPacket.Hello hello = routing.hello();
            StringJoiner text = new StringJoiner(", ")
                    .add("keynet " + (hello.holdSeconds() == 0 ? "goodbye" : "hello") + " from " + hello.sender());
            text.add("hold " + hello.holdSeconds() + "s")
                    .add("hears " + hello.heard().size());
            routing.items().forEach(item -> text.add(describe(item)));
            out.describe(text.toString());
        } else if (DataFormat.isSound(packet)) {
            decodeData(DataFormat.trim(packet), out);
        } else {
            out.describe("keynet refused: malformed");
        }
    }

    private static void decodeData(Message packet, Dissection out) {
        String ends = "keynet " + DataFormat.source(packet) + " > " + DataFormat.destination(packet) + ", hop limit "
                + DataFormat.hopLimit(packet);
        int type = DataFormat.type(packet);
        if (type == DataFormat.SIGNED) {
            packet.truncate(packet.length() - Advert.SIGNATURE_LENGTH).pop(DataFormat.HEADER + Long.BYTES);
            out.describe(ends + ", signed, port " + packet.getU16(0));
            out.data(packet.pop(DataFormat.PORT_LENGTH));
        } else if (type == DataFormat.ENCRYPTED) {
            out.describe(ends + ", encrypted, " + (packet.length() - DataFormat.ENCRYPTED_OVERHEAD) + " bytes");
        } else {
            out.describe(ends + ", handshake " + (type - DataFormat.FIRST + 1) + " of 3");
        }
    }

    private static String describe(RoutingPacket.Item item) {
        if (item instanceof RoutingPacket.Update update) {
            Claim claim = update.claim();
            return claim.isReachable()
                    ? (update.advert() == null ? "reaches " : "advertises ") + claim.address() + " number "
                            + Integer.toUnsignedString(claim.number()) + " distance " + claim.distance()
                    : "retracts " + claim.address();
        } else if (item instanceof RoutingPacket.AdvertRequest request) {
            return "asks for the advertisement of " + request.origin();
        } else if (item instanceof RoutingPacket.NumberRequest request) {
            return "asks for number " + Integer.toUnsignedString(request.number()) + " of " + request.origin();
        } else if (item instanceof RoutingPacket.RepeatRequest request) {
            return "asks again for packets " + request.first() + " to " + request.last();
        } else if (item instanceof RoutingPacket.Echo echo) {
            return "echoes number " + Integer.toUnsignedString(echo.advert().number()) + " of "
                    + echo.advert().address();
        }
        return "asks for a summary";
    }
}
