package io.pixstack.rip.internal;

import java.util.List;

/** A message, in any dialect. */
public record RIPMessage(Kind kind, List<RIPEntry> entries) {
    public static final RIPMessage WHOLE_TABLE_REQUEST = new RIPMessage(Kind.WHOLE_TABLE_REQUEST, List.of());

    static final int REQUEST_COMMAND = 1;
    static final int RESPONSE_COMMAND = 2;

    /** What a message is for. */
    public enum Kind {
        WHOLE_TABLE_REQUEST,
        /** A request for the routes that it lists. */
        QUERY,
        RESPONSE
    }

    public static RIPMessage response(List<RIPEntry> entries) {
        return new RIPMessage(Kind.RESPONSE, entries);
    }

    int command() {
        return kind == Kind.RESPONSE ? RESPONSE_COMMAND : REQUEST_COMMAND;
    }
}
