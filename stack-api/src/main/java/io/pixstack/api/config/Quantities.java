package io.pixstack.api.config;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.util.Text;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers, with their units, as people write them. */
final class Quantities {
    private static final String NUMBER = "([0-9]{1,18}(?:\\.[0-9]{1,18})?|\\.[0-9]{1,18})";
    private static final Pattern TIME_PART = Pattern.compile(NUMBER + " *(ns|us|ms|min|s|m|h|d) *");
    private static final Pattern FRACTION = Pattern.compile(NUMBER + " *(%?)");
    private static final Pattern BIT_RATE = Pattern.compile(NUMBER + " *([kmg]?)(?:bit/s|bit|bps|baud)?");
    private static final Pattern LENGTH = Pattern.compile("([-+]?)" + NUMBER + " *(m|km|)");
    private static final Pattern SPEED = Pattern.compile(NUMBER + " *(m/s|km/h|)");
    private static final double LONGEST_METRES = 1e8;
    private static final Map<String, Duration> TIME_UNITS = Map.of(
            "ns", Duration.ofNanos(1),
            "us", Duration.ofNanos(1000),
            "ms", Duration.ofMillis(1),
            "s", Duration.ofSeconds(1),
            "m", Duration.ofMinutes(1),
            "min", Duration.ofMinutes(1),
            "h", Duration.ofHours(1),
            "d", Duration.ofDays(1));
    /** Far enough from the end of a long that sums of times cannot overflow. */
    private static final Duration LONGEST = Duration.ofDays(3650);

    private Quantities() {}

    static boolean bool(String text) {
        return switch (normal(text)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new BadInputException(Text.quote(text) + " is neither true nor false; write one of those");
        };
    }

    static int integer(String text, String description) {
        String number = normal(text);
        if (number.matches("0x[0-9a-f]{1,7}")) {
            return Integer.parseInt(number.substring(2), 16);
        }
        if (number.matches("[-+]?[0-9]{1,10}") && Math.abs(Long.parseLong(number)) <= Integer.MAX_VALUE) {
            return Integer.parseInt(number);
        }
        throw new BadInputException(Text.quote(text) + " is not allowed here; write " + description);
    }

    static Duration duration(String text) {
        String time = normal(text).equals("0") ? "0s" : normal(text);
        Matcher part = TIME_PART.matcher(time);
        BigDecimal nanos = BigDecimal.ZERO;
        int at = 0;
        do {
            if (!part.region(at, time.length()).lookingAt()) {
                throw new BadInputException(Text.quote(text)
                        + " is not a time; write a number and a unit (ms, s, m, h or d), such as 30s or 1.5m");
            }
            long unit = requireNonNull(TIME_UNITS.get(part.group(2))).toNanos();
            nanos = nanos.add(new BigDecimal(part.group(1)).multiply(BigDecimal.valueOf(unit)));
            at = part.end();
        } while (at < time.length());
        if (nanos.compareTo(BigDecimal.valueOf(LONGEST.toNanos())) > 0) {
            throw new BadInputException(Text.quote(text) + " is too long; the most is " + LONGEST.toDays() + "d");
        }
        return Duration.ofNanos(nanos.longValue());
    }

    static double fraction(String text) {
        Matcher form = FRACTION.matcher(normal(text));
        if (form.matches()) {
            double share = new BigDecimal(form.group(1))
                    .movePointLeft(form.group(2).isEmpty() ? 0 : 2)
                    .doubleValue();
            if (share <= 1) {
                return share;
            }
        }
        throw new BadInputException(Text.quote(text) + " is not a share; write 0% to 100%, or a number from 0 to 1");
    }

    static long bitRate(String text) {
        Matcher form = BIT_RATE.matcher(normal(text));
        if (form.matches()) {
            int zeros = form.group(2).isEmpty() ? 0 : 3 * ("kmg".indexOf(form.group(2)) + 1);
            double rate = new BigDecimal(form.group(1)).movePointRight(zeros).doubleValue();
            if (rate >= 1 && rate <= 1e12 && rate == Math.rint(rate)) {
                return (long) rate;
            }
        }
        throw new BadInputException(Text.quote(text) + " is not a bit rate; write it as 9600, 9.6k or 10Mbit/s");
    }

    static double length(String text) {
        Matcher form = LENGTH.matcher(normal(text));
        if (!form.matches()) {
            throw new BadInputException(Text.quote(text) + " is not a length; write it as 250m or 1.5km");
        }
        double metres = new BigDecimal(form.group(1) + form.group(2))
                .movePointRight(form.group(3).equals("km") ? 3 : 0)
                .doubleValue();
        if (Math.abs(metres) > LONGEST_METRES) {
            throw new BadInputException(
                    Text.quote(text) + " is too far; the most is " + (long) LONGEST_METRES / 1000 + "km");
        }
        return metres;
    }

    static double speed(String text) {
        Matcher form = SPEED.matcher(normal(text));
        if (!form.matches()) {
            throw new BadInputException(Text.quote(text) + " is not a speed; write it as 20m/s or 72km/h");
        }
        double number = Double.parseDouble(form.group(1));
        return form.group(2).equals("km/h") ? number * 1000 / 3600 : number;
    }

    private static String normal(String text) {
        return text.strip().toLowerCase(Locale.ROOT);
    }
}
