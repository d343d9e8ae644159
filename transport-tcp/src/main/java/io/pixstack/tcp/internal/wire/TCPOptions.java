package io.pixstack.tcp.internal.wire;

import io.pixstack.api.Message;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options of a segment that this TCP knows.
 *
 * @param mss {@link #ABSENT}, or the Maximum Segment Size
 * @param windowScale {@link #ABSENT}, or the shift
 */
public record TCPOptions(
        int mss,
        int windowScale,
        boolean sackPermitted,
        @Nullable Timestamp timestamp,
        List<Block> sack) {
    public static final int ABSENT = -1;
    public static final TCPOptions NONE = new TCPOptions(ABSENT, ABSENT, false, null, List.of());
    /** With its padding. */
    public static final int TIMESTAMP_LENGTH = 12;
    /** As many as fit beside a timestamp. */
    public static final int MOST_BLOCKS = 3;

    /** TSval and TSecr. */
    public record Timestamp(int value, int echo) {}

    /** The sequence numbers from {@code left} to just before {@code right}. */
    public record Block(int left, int right) {}

    private static final int END = 0;
    private static final int NO_OPERATION = 1;
    private static final int MSS = 2;
    private static final int WINDOW_SCALE = 3;
    private static final int SACK_PERMITTED = 4;
    private static final int SACK = 5;
    private static final int TIMESTAMP = 8;
    private static final int BLOCK_LENGTH = 8;

    /** Returns null if an option has an impossible length. Options of other kinds are skipped. */
    static @Nullable TCPOptions read(Message header, int start, int end) {
        int mss = ABSENT;
        int windowScale = ABSENT;
        boolean sackPermitted = false;
        Timestamp timestamp = null;
        List<Block> sack = List.of();
        int at = start;
        while (at < end && header.getU8(at) != END) {
            int kind = header.getU8(at);
            if (kind == NO_OPERATION) {
                at++;
                continue;
            }
            int length = at + 1 < end ? header.getU8(at + 1) : 0;
            if (at + length > end || !isPossible(kind, length)) {
                return null;
            }
            switch (kind) {
                case MSS -> mss = header.getU16(at + 2);
                case WINDOW_SCALE -> windowScale = header.getU8(at + 2);
                case SACK_PERMITTED -> sackPermitted = true;
                case SACK -> sack = readBlocks(header, at + 2, at + length);
                case TIMESTAMP -> timestamp = new Timestamp(header.getInt(at + 2), header.getInt(at + 6));
                default -> {}
            }
            at += length;
        }
        return new TCPOptions(mss, windowScale, sackPermitted, timestamp, sack);
    }

    int length() {
        return (mss == ABSENT ? 0 : 4)
                + (windowScale == ABSENT ? 0 : 4)
                + (timestamp != null ? TIMESTAMP_LENGTH : sackPermitted ? 4 : 0)
                + (sack.isEmpty() ? 0 : 4 + BLOCK_LENGTH * sack.size());
    }

    void write(Message header, int start) {
        int padding = NO_OPERATION << 8 | NO_OPERATION;
        int at = start;
        if (mss != ABSENT) {
            header.setU16(at, MSS << 8 | 4).setU16(at + 2, mss);
            at += 4;
        }
        if (windowScale != ABSENT) {
            header.setU16(at, NO_OPERATION << 8 | WINDOW_SCALE).setU16(at + 2, 3 << 8 | windowScale);
            at += 4;
        }
        if (timestamp != null) {
            header.setU16(at, sackPermitted ? SACK_PERMITTED << 8 | 2 : padding)
                    .setU16(at + 2, TIMESTAMP << 8 | 10)
                    .setInt(at + 4, timestamp.value())
                    .setInt(at + 8, timestamp.echo());
            at += TIMESTAMP_LENGTH;
        } else if (sackPermitted) {
            header.setU16(at, padding).setU16(at + 2, SACK_PERMITTED << 8 | 2);
            at += 4;
        }
        if (!sack.isEmpty()) {
            header.setU16(at, padding).setU16(at + 2, SACK << 8 | (2 + BLOCK_LENGTH * sack.size()));
            at += 4;
            for (Block block : sack) {
                header.setInt(at, block.left()).setInt(at + 4, block.right());
                at += BLOCK_LENGTH;
            }
        }
    }

    private static boolean isPossible(int kind, int length) {
        return switch (kind) {
            case MSS -> length == 4;
            case WINDOW_SCALE -> length == 3;
            case SACK_PERMITTED -> length == 2;
            case SACK -> length > 2 && length % BLOCK_LENGTH == 2;
            case TIMESTAMP -> length == 10;
            default -> length >= 2;
        };
    }

    private static List<Block> readBlocks(Message header, int start, int end) {
        List<Block> blocks = new ArrayList<>();
        for (int at = start; at < end; at += BLOCK_LENGTH) {
            blocks.add(new Block(header.getInt(at), header.getInt(at + 4)));
        }
        return blocks;
    }
}
