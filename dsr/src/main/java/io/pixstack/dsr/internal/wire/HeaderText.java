package io.pixstack.dsr.internal.wire;

import io.pixstack.api.address.Address;
import io.pixstack.dsr.internal.wire.DSROption.RouteError;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Describes a DSR header in one line, for {@code decode} and the debug log. */
public final class HeaderText {
    private HeaderText() {}

    public static <A extends Address> String describe(Packet<A> packet, HeaderFormat<A> format) {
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
