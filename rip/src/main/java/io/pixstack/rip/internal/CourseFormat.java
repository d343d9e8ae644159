package io.pixstack.rip.internal;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The RIP of {@code .lnx} networks: a command, a count, and entries of cost, address and perhaps mask. */
public final class CourseFormat implements WireFormat {
    public static final int IP_PROTOCOL = 200;

    private static final int COMMAND = 0;
    private static final int COUNT = 2;
    private static final int HEADER = 4;
    private static final int COST = 0;
    private static final int ADDRESS = 4;
    private static final int MASK = 8;

    private final boolean hasMask;
    private final boolean trustsMask;
    private final int entrySize;

    public CourseFormat(boolean hasMask, boolean trustsMask) {
        this.hasMask = hasMask;
        this.trustsMask = trustsMask;
        this.entrySize = hasMask ? 12 : 8;
    }

    @Override
    public @Nullable RIPMessage read(Message in, Consumer<Fault> faults) {
        if (in.length() < HEADER) {
            return WireFormat.refuse(Fault.TRUNCATED, faults);
        }
        if (in.length() != length(in.getU16(COUNT))) {
            return WireFormat.refuse(Fault.BAD_LENGTH, faults);
        }
        if (in.getU16(COMMAND) != RIPMessage.RESPONSE_COMMAND) {
            return in.getU16(COMMAND) == RIPMessage.REQUEST_COMMAND
                    ? RIPMessage.WHOLE_TABLE_REQUEST
                    : WireFormat.refuse(Fault.BAD_COMMAND, faults);
        }
        List<RIPEntry> entries = new ArrayList<>();
        for (int at = HEADER; at < in.length(); at += entrySize) {
            int cost = in.getInt(at + COST);
            int mask = trustsMask ? in.getInt(at + MASK) : -1;
            // Students' routers often send an interface's address where its subnet is meant.
            IPv4Prefix prefix = RIPEntry.prefix(in.getInt(at + ADDRESS) & mask, mask);
            if (cost < 0 || cost > RIPEntry.INFINITY) {
                faults.accept(Fault.BAD_METRIC);
            } else if (prefix == null) {
                faults.accept(Fault.BAD_PREFIX);
            } else {
                entries.add(new RIPEntry(prefix, cost, IPv4Address.ANY, 0));
            }
        }
        return RIPMessage.response(entries);
    }

    @Override
    public Message write(RIPMessage message) {
        int count = message.entries().size();
        Message out = Message.allocate(length(count))
                .setU16(COMMAND, message.command())
                .setU16(COUNT, count);
        int at = HEADER;
        for (RIPEntry entry : message.entries()) {
            out.setInt(at + COST, entry.metric())
                    .setInt(at + ADDRESS, entry.prefix().network().bits());
            if (hasMask) {
                out.setInt(at + MASK, entry.prefix().mask());
            }
            at += entrySize;
        }
        return out;
    }

    @Override
    public int length(int entries) {
        return HEADER + entries * entrySize;
    }

    @Override
    public int maxEntries() {
        return 64;
    }
}
