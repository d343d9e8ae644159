package io.pixstack.dsr;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.internal.Text;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.dsr.DSROption.RouteError;
import java.util.List;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Describes DSR headers for a carrier's {@code Decoder}. */
public final class DSRDecoder {
    private DSRDecoder() {}

    /**
     * Describes the DSR header at the front of a message, and removes it.
     *
     * @return the number of the protocol that follows, if the header is sound and one does
     */
    public static <A extends Address> OptionalInt decode(AddressType<A> addressType, Message message, Dissection out) {
        HeaderFormat<A> format = new HeaderFormat<>(addressType, 1);
        // The ends are in the carrier's header, and play no part here.
        A nobody = addressType.read(Message.allocate(addressType.length()), 0);
        DSRPacket<A> packet = new DSRPacket<>(new CarrierHeader<>(nobody, nobody, 0, 0, 0), message);
        Fault fault = format.read(packet);
        if (fault == Fault.FLOW_STATE) {
            out.describe("DSR flow state, hop count " + (message.getU8(1) & 0x7f) + ", flow " + message.getU16(2));
            int next = message.getU8(0);
            message.pop(4);
            return next == DSRPacket.NO_NEXT_HEADER ? OptionalInt.empty() : OptionalInt.of(next);
        }
        out.describe(describe(packet, format) + (fault == null ? "" : ", refused: " + Text.word(fault)));
        return fault == null && packet.hasPayload() ? OptionalInt.of(packet.nextHeader) : OptionalInt.empty();
    }

    static <A extends Address> String describe(DSRPacket<A> packet, HeaderFormat<A> format) {
        StringJoiner text = new StringJoiner(", ", "DSR ", "").setEmptyValue("DSR");
        format.optionsInOrder(packet).forEach(option -> text.add(describe(option)));
        return text.toString();
    }

    private static <A> String describe(DSROption<A> option) {
        if (option instanceof DSROption.RouteRequest<A> request) {
            return "request " + request.identification() + " for " + request.target() + " via " + list(request.hops());
        } else if (option instanceof DSROption.RouteReply<A> reply) {
            return "reply " + list(reply.hops()) + (reply.lastHopExternal() ? " last hop external" : "");
        } else if (option instanceof RouteError<A> error) {
            return "error from " + error.source() + " to " + error.destination() + " (" + cause(error) + ")";
        } else if (option instanceof DSROption.AckRequest<A> request) {
            return "ack request " + request.identification();
        } else if (option instanceof DSROption.Ack<A> ack) {
            return "ack " + ack.identification() + " from " + ack.source() + " to " + ack.destination();
        } else if (option instanceof DSROption.SourceRoute<A> route) {
            return "route " + list(route.hops()) + " " + route.segmentsLeft() + " left"
                    + (route.salvage() > 0 ? " salvage " + route.salvage() : "")
                    + (route.firstHopExternal() ? " first hop external" : "")
                    + (route.lastHopExternal() ? " last hop external" : "");
        }
        return "unknown option " + ((DSROption.Unknown<A>) option).type();
    }

    private static String cause(RouteError<?> error) {
        return switch (error.type()) {
            case RouteError.NODE_UNREACHABLE -> error.unreachable() + " unreachable";
            case RouteError.FLOW_STATE_NOT_SUPPORTED -> "flow state not supported";
            case RouteError.OPTION_NOT_SUPPORTED -> "option " + (error.detail().get(0) & 0xff) + " not supported";
            default -> "type " + error.type();
        };
    }

    private static String list(List<?> hops) {
        return hops.stream().map(Object::toString).collect(Collectors.joining(" ", "[", "]"));
    }
}
