package io.pixstack.web;

import io.netty.util.NetUtil;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where the page listens, as the operator writes it and as a browser needs it. */
final class ListenAddress {
    private static final Pattern FORM = Pattern.compile("(?:\\[([0-9A-Fa-f:.%\\w]+)]:|([\\w.-]+):)?([0-9]{1,5})");
    private static final String LOOPBACK = "127.0.0.1";

    private ListenAddress() {}

    static InetSocketAddress parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (!form.matches() || Integer.parseInt(form.group(3)) > 0xffff) {
            throw new BadInputException(Text.quote(text)
                    + " is not a port up to 65535, or a host and a port; write it as in 8080 or 0.0.0.0:8080");
        }
        String host = form.group(1) != null ? form.group(1) : Objects.requireNonNullElse(form.group(2), LOOPBACK);
        InetSocketAddress address = new InetSocketAddress(host, Integer.parseInt(form.group(3)));
        if (address.isUnresolved()) {
            throw new BadInputException("the host " + Text.quote(host)
                    + " is unknown; give one of this machine's addresses, or 0.0.0.0 for all of them");
        }
        return address;
    }

    /** Returns {@code host:port}, with one of the machine's addresses in place of the wildcard. */
    static String forBrowsers(InetSocketAddress bound) {
        InetAddress host = bound.getAddress();
        // A URL cannot hold an IPv6 address's zone.
        String text = host.isAnyLocalAddress()
                ? outwardAddress()
                : NetUtil.toAddressString(host).replaceFirst("%.*", "");
        return new HostPort(text, bound.getPort()).toString();
    }

    private static String outwardAddress() {
        try {
            List<NetworkInterface> all = NetworkInterface.networkInterfaces()
                    .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
                    .toList();
            for (NetworkInterface each : all) {
                Optional<InetAddress> address = each.inetAddresses()
                        .filter(Inet4Address.class::isInstance)
                        .findFirst();
                if (each.isUp() && !each.isLoopback() && address.isPresent()) {
                    return address.get().getHostAddress();
                }
            }
            return LOOPBACK;
        } catch (SocketException noneIsKnown) {
            return LOOPBACK;
        }
    }
}
