package io.pixstack.api.address;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A socket address on the machine's own network, as written. Only a driver looks up the host, so a lab or a check
 * never does.
 */
public record HostPort(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[([0-9A-Fa-f:.%\\w]+)]|([\\w.-]+)):([0-9]{1,5})");

    /** Reads {@code host:port}, with an IPv6 host in brackets. */
    public static HostPort parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        int port = form.matches() ? Integer.parseInt(form.group(3)) : 0;
        if (port < 1 || port > 0xffff) {
            throw new BadInputException(
                    Text.quote(text) + " is not a host and a port from 1 to 65535; write it as in 127.0.0.1:8001");
        }
        String host = form.group(1) != null ? form.group(1) : form.group(2);
        return new HostPort(host.toLowerCase(Locale.ROOT), port);
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
