package io.pixstack.rip.internal;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** RFC 2453, section 4. */
public final class RIPv2Format implements WireFormat {
    public static final int PORT = 520;

    static final int HEADER = 4;
    static final int ENTRY = 20;
    static final int AUTHENTICATION_FAMILY = 0xffff;

    private static final int COMMAND = 0;
    private static final int VERSION = 1;
    private static final int FAMILY = 0;
    private static final int TAG = 2;
    static final int ADDRESS = 4;
    private static final int MASK = 8;
    private static final int NEXT_HOP = 12;
    static final int METRIC = 16;
    private static final int INET = 2;

    public RIPv2Format() {}

    @Override
    public @Nullable RIPMessage read(Message in, Consumer<Fault> faults) {
        Fault fault = check(in);
        if (fault != null) {
            return WireFormat.refuse(fault, faults);
        }
        boolean request = in.getU8(COMMAND) == RIPMessage.REQUEST_COMMAND;
        if (request
                && in.length() == length(1)
                && in.getU16(HEADER + FAMILY) == 0
                && in.getInt(HEADER + METRIC) == RIPEntry.INFINITY) {
            return RIPMessage.WHOLE_TABLE_REQUEST;
        }
        List<RIPEntry> entries = new ArrayList<>();
        for (int at = HEADER; at < in.length(); at += ENTRY) {
            int metric = request ? RIPEntry.INFINITY : in.getInt(at + METRIC);
            IPv4Prefix prefix = RIPEntry.prefix(in.getInt(at + ADDRESS), in.getInt(at + MASK));
            if (in.getU16(at + FAMILY) != INET) {
                faults.accept(Fault.BAD_FAMILY);
            } else if (metric < 1 || metric > RIPEntry.INFINITY) {
                faults.accept(Fault.BAD_METRIC);
            } else if (prefix == null) {
                faults.accept(Fault.BAD_PREFIX);
            } else {
                entries.add(
                        new RIPEntry(prefix, metric, IPv4Address.TYPE.read(in, at + NEXT_HOP), in.getU16(at + TAG)));
            }
        }
        return new RIPMessage(request ? RIPMessage.Kind.QUERY : RIPMessage.Kind.RESPONSE, entries);
    }

    @Override
    public Message write(RIPMessage message) {
        Message out = Message.allocate(length(message.entries().size()))
                .setU8(COMMAND, message.command())
                .setU8(VERSION, 2);
        if (message.kind() == RIPMessage.Kind.WHOLE_TABLE_REQUEST) {
            return out.append(ENTRY).setInt(HEADER + METRIC, RIPEntry.INFINITY);
        }
        int at = HEADER;
        for (RIPEntry entry : message.entries()) {
            out.setU16(at + FAMILY, INET)
                    .setU16(at + TAG, entry.tag())
                    .setInt(at + ADDRESS, entry.prefix().network().bits())
                    .setInt(at + MASK, entry.prefix().mask())
                    .setInt(at + NEXT_HOP, entry.nextHop().bits())
                    .setInt(at + METRIC, entry.metric());
            at += ENTRY;
        }
        return out;
    }

    @Override
    public int length(int entries) {
        return HEADER + entries * ENTRY;
    }

    @Override
    public int maxEntries() {
        return 25;
    }

    private @Nullable Fault check(Message in) {
        if (in.length() < HEADER) {
            return Fault.TRUNCATED;
        }
        if (in.getU8(VERSION) < 2) {
            return Fault.BAD_VERSION;
        }
        if (in.getU8(COMMAND) != RIPMessage.REQUEST_COMMAND && in.getU8(COMMAND) != RIPMessage.RESPONSE_COMMAND) {
            return Fault.BAD_COMMAND;
        }
        for (int at = HEADER; at + ENTRY <= in.length(); at += ENTRY) {
            if (in.getU16(at + FAMILY) == AUTHENTICATION_FAMILY) {
                return Fault.BAD_AUTHENTICATION;
            }
        }
        boolean hugeQuery = in.getU8(COMMAND) == RIPMessage.REQUEST_COMMAND && in.length() > length(maxEntries());
        return hugeQuery || (in.length() - HEADER) % ENTRY != 0 ? Fault.BAD_LENGTH : null;
    }
}
