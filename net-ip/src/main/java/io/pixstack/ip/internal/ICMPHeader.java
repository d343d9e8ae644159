package io.pixstack.ip.internal;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;

/** The layout of an ICMP message (RFC 792). The accessors need {@link #LENGTH} bytes. */
public final class ICMPHeader {
    public static final int PROTOCOL = 1;
    public static final int LENGTH = 8;

    public static final int ECHO_REPLY = 0;
    public static final int UNREACHABLE = 3;
    public static final int SOURCE_QUENCH = 4;
    public static final int REDIRECT = 5;
    public static final int ECHO_REQUEST = 8;
    public static final int TIME_EXCEEDED = 11;
    public static final int PARAMETER_PROBLEM = 12;

    public static final int NET_UNREACHABLE = 0;
    public static final int HOST_UNREACHABLE = 1;
    public static final int PROTOCOL_UNREACHABLE = 2;
    public static final int PORT_UNREACHABLE = 3;
    public static final int FRAGMENTATION_NEEDED = 4;
    public static final int SOURCE_ROUTE_FAILED = 5;
    public static final int PROHIBITED = 13;

    public static final int TTL_EXCEEDED = 0;
    public static final int REASSEMBLY_TIME_EXCEEDED = 1;

    private static final int CODE = 1;
    private static final int CHECKSUM = 2;
    private static final int PARAMETER = 4;

    private ICMPHeader() {}

    /** Puts a header in front of a body. The parameter is the header's second word. */
    public static Message push(Message body, int type, int code, int parameter) {
        body.push(LENGTH).setU8(0, type).setU8(CODE, code).setInt(PARAMETER, parameter);
        return body.setU16(CHECKSUM, InternetChecksum.of(body, 0, body.length()));
    }

    public static int type(Message message) {
        return message.getU8(0);
    }

    public static int code(Message message) {
        return message.getU8(CODE);
    }

    public static int parameter(Message message) {
        return message.getInt(PARAMETER);
    }

    public static int identifier(Message echo) {
        return echo.getU16(PARAMETER);
    }

    public static int sequence(Message echo) {
        return echo.getU16(PARAMETER + 2);
    }

    /** Returns whether a type is known not to be an error. An unknown type may be one, and gets no error in reply. */
    public static boolean isQuery(int type) {
        return type == ECHO_REPLY || (type >= ECHO_REQUEST && type <= 10) || (type >= 13 && type <= 18);
    }

    /** Returns whether a type says that the datagram which it quotes was dropped. */
    public static boolean reportsLoss(int type) {
        return type == UNREACHABLE || type == TIME_EXCEEDED || type == PARAMETER_PROBLEM;
    }

    /** Returns what a header means, in words. */
    public static String describe(int type, int code, int parameter) {
        String echo = " id " + (parameter >>> 16) + " seq " + (parameter & 0xffff);
        return switch (type) {
            case ECHO_REQUEST -> "echo request" + echo;
            case ECHO_REPLY -> "echo reply" + echo;
            case UNREACHABLE -> describeUnreachable(code, parameter);
            case SOURCE_QUENCH -> "source quench";
            case REDIRECT -> "redirect to " + new IPv4Address(parameter);
            case TIME_EXCEEDED -> code == TTL_EXCEEDED ? "time to live exceeded" : "reassembly time exceeded";
            case PARAMETER_PROBLEM -> "parameter problem at byte " + (parameter >>> 24);
            default -> "type " + type + " code " + code;
        };
    }

    private static String describeUnreachable(int code, int parameter) {
        return switch (code) {
            case NET_UNREACHABLE -> "network unreachable";
            case HOST_UNREACHABLE -> "host unreachable";
            case PROTOCOL_UNREACHABLE -> "protocol unreachable";
            case PORT_UNREACHABLE -> "port unreachable";
            case FRAGMENTATION_NEEDED -> "fragmentation needed, MTU " + (parameter & 0xffff);
            case SOURCE_ROUTE_FAILED -> "source route failed";
            case PROHIBITED -> "administratively prohibited";
            default -> "destination unreachable, code " + code;
        };
    }
}
