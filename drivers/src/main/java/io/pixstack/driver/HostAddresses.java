package io.pixstack.driver;

import io.pixstack.api.Context;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.util.Text;
import java.net.InetAddress;

/** How options name the host's ports. A port alone is on loopback, since whoever reaches a node can make it transmit. */
public final class HostAddresses {
    private static final String LOOPBACK = "127.0.0.1";

    /** A port to connect to. */
    public static final OptionType<HostPort> SERVER = OptionType.scalar("a port or host:port", HostAddresses::parse);

    /** A port to listen on. It takes no name but localhost, so that a file shows who can reach the port. */
    public static final OptionType<HostPort> LISTENING =
            OptionType.scalar("a port or address:port", text -> numeric(parse(text)));

    private HostAddresses() {}

    /** Warns if other machines can reach a listening port. */
    public static void warnUnlessLoopback(Context context, HostPort local) {
        if (HostNames.literal(local.host())
                .filter(InetAddress::isLoopbackAddress)
                .isEmpty()) {
            context.warn(
                    "other machines can reach {}, and through it make this node transmit; write {} alone to keep it to this machine",
                    local,
                    local.port());
        }
    }

    private static HostPort parse(String text) {
        return text.strip().matches("[0-9]+")
                ? new HostPort(LOOPBACK, OptionType.integer(1, 0xffff).parse(text))
                : HostPort.parse(text);
    }

    private static HostPort numeric(HostPort local) {
        if (local.host().equals("localhost")) {
            return new HostPort(LOOPBACK, local.port());
        }
        if (HostNames.literal(local.host()).isEmpty()) {
            throw new BadInputException(Text.quote(local.host()) + " is not an address; write " + local.port()
                    + " alone for loopback, or give an address of this machine");
        }
        return local;
    }
}
