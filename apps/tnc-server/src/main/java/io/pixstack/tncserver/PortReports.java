package io.pixstack.tncserver;

import io.pixstack.api.LinkTiming;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.connected.ConnectedMode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The answers that describe the server and its radio ports. */
final class PortReports {
    /** The protocol always answers {@code H} with so many frames, of which some may be empty. */
    static final int HEARD_FRAMES = 20;

    /** The last AGW Packet Engine's. Some clients refuse an older one. */
    private static final int MAJOR_VERSION = 2005;

    private static final int MINOR_VERSION = 127;
    private static final int CAPABILITIES_LENGTH = 12;
    private static final int SLOWEST_RATE = 1200;
    private static final int NO_TRAFFIC_REPORTS = 0xff;
    private static final int KISS_UNIT_MILLIS = 10;

    /** A link tells only its mean wait for the channel, which is this persistence with a quarter of it as the slot. */
    private static final int PERSIST = 63;

    private static final int SYSTEMTIME_LENGTH = 16;
    private static final DateTimeFormatter HEARD_TIME =
            DateTimeFormatter.ofPattern("EEE,ddMMMyyyy HH:mm:ss", Locale.ENGLISH);

    private PortReports() {}

    static AGWFrame version() {
        ByteBuffer data = AGWFrame.allocate(2 * Integer.BYTES);
        return new AGWFrame(
                0,
                'R',
                0,
                "",
                "",
                data.putInt(MAJOR_VERSION).putInt(MINOR_VERSION).flip());
    }

    static AGWFrame list(List<RadioPort> ports) {
        StringBuilder text = new StringBuilder(ports.size() + ";");
        for (int i = 0; i < ports.size(); i++) {
            RadioPort port = ports.get(i);
            text.append("Port" + (i + 1) + " " + port.name() + " "
                    + LinkTiming.of(port.link()).bitRate() + " bit/s;");
        }
        return new AGWFrame(0, 'G', 0, "", "", AGWFrame.text(text.toString()));
    }

    static ByteBuffer noCapabilities() {
        return AGWFrame.allocate(CAPABILITIES_LENGTH);
    }

    static ByteBuffer capabilities(RadioPort port) {
        LinkTiming timing = LinkTiming.of(port.link());
        long doublings = Long.SIZE - 1L - Long.numberOfLeadingZeros(Math.max(1, timing.bitRate() / SLOWEST_RATE));
        int links = port.link()
                .xControl(ConnectedMode.LINKS.rows())
                .orElse(List.of())
                .size();
        return noCapabilities()
                .put(octet(doublings))
                .put(octet(NO_TRAFFIC_REPORTS))
                .put(octet(timing.keying().toMillis() / KISS_UNIT_MILLIS))
                .put(octet(0))
                .put(octet(PERSIST))
                .put(octet(timing.access().toMillis() / 4 / KISS_UNIT_MILLIS))
                .put(octet(FlushBudget.maxFrame(timing)))
                .put(octet(links))
                .rewind();
    }

    /** The node keeps only when a station was last heard, so that stands for the first time too. */
    static List<AGWFrame> heard(int number, RadioPort port, Instant now) {
        List<List<Object>> rows =
                port.link().xControl(AX25Protocol.HEARD.rows()).orElse(List.of());
        List<AGWFrame> frames = new ArrayList<>();
        for (List<Object> row : rows.subList(0, Math.min(rows.size(), HEARD_FRAMES))) {
            String station = row.get(0).toString();
            ZonedDateTime last = now.minus((Duration) row.get(1)).atZone(ZoneOffset.UTC);
            String time = HEARD_TIME.format(last);
            ByteBuffer text = AGWFrame.text(station + " " + time + "  " + time);
            ByteBuffer data =
                    AGWFrame.allocate(text.remaining() + 2 * SYSTEMTIME_LENGTH).put(text);
            putSystemTime(data, last);
            putSystemTime(data, last);
            frames.add(new AGWFrame(number, 'H', 0, station, "", data.flip()));
        }
        while (frames.size() < HEARD_FRAMES) {
            frames.add(new AGWFrame(number, 'H', 0, "", "", AGWFrame.allocate(1 + 2 * SYSTEMTIME_LENGTH)));
        }
        return frames;
    }

    /** Writes Windows's SYSTEMTIME, in which the week starts with Sunday as 0. */
    private static void putSystemTime(ByteBuffer data, ZonedDateTime time) {
        int[] fields = {
            time.getYear(),
            time.getMonthValue(),
            time.getDayOfWeek().getValue() % 7,
            time.getDayOfMonth(),
            time.getHour(),
            time.getMinute(),
            time.getSecond(),
            0
        };
        for (int field : fields) {
            data.putShort((short) field);
        }
    }

    private static byte octet(long value) {
        return (byte) Math.min(value, 0xff);
    }
}
