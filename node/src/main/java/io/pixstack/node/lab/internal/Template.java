package io.pixstack.node.lab.internal;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.node.NodeSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Makes copies of a node. The first has the template's addresses, and each of the others has the next ones. */
final class Template {
    private static final int HIGHEST_SSID = 15;
    private static final long LAST_THREE_BYTES = 0xff_ffff;

    private final NodeSpec first;
    private int made;

    Template(NodeSpec first) {
        this.first = first;
    }

    NodeSpec next(String name) {
        List<NodeSpec.Interface> interfaces = new ArrayList<>();
        for (NodeSpec.Interface each : first.interfaces()) {
            List<NodeSpec.Part<LayerProvider>> layers = new ArrayList<>();
            for (NodeSpec.Part<LayerProvider> layer : each.layers()) {
                layers.add(new NodeSpec.Part<>(layer.provider(), options(layer), layer.location()));
            }
            InterfaceAddress address = each.address();
            interfaces.add(new NodeSpec.Interface(
                    each.name(), address == null ? null : address(address, each.location()), layers, each.location()));
        }
        made++;
        return new NodeSpec(name, interfaces, first.protocols(), first.routes(), first.location());
    }

    /** Layers are plug-ins, so their addresses are known here only by their options' names, and as text. */
    private Options options(NodeSpec.Part<LayerProvider> layer) {
        Options options = layer.options();
        for (Option<?> option : layer.provider().options()) {
            if (options.has(option) && option.name().equals("callsign")) {
                options = changed(options, option, text -> callsign(text, made));
            } else if (options.has(option) && option.name().equals("mac")) {
                options = changed(options, option, text -> mac(text, made));
            }
        }
        return options;
    }

    private static <T> Options changed(Options options, Option<T> option, UnaryOperator<String> change) {
        return Wiring.at(
                options.location(option),
                () -> options.with(option, option.type().parse(change.apply(String.valueOf(options.get(option))))));
    }

    private InterfaceAddress address(InterfaceAddress start, Location location) {
        IPv4Address host = new IPv4Address(start.address().bits() + made);
        if (!start.prefix().contains(host) || start.broadcast().equals(Optional.of(host))) {
            throw new BadInputException(
                    location,
                    "counting from " + start + ", there are addresses for only " + made
                            + " nodes; give the template a shorter prefix, such as /16");
        }
        return new InterfaceAddress(host, start.prefix());
    }

    /** Counts through the SSIDs from 1 to 15 if there is one, and carries into the characters, as an odometer does. */
    static String callsign(String start, int steps) {
        int dash = start.indexOf('-');
        char[] base = (dash < 0 ? start : start.substring(0, dash)).toCharArray();
        int carry = steps;
        String ssid = "";
        if (dash >= 0) {
            carry += Integer.parseInt(start.substring(dash + 1)) - 1;
            ssid = "-" + (carry % HIGHEST_SSID + 1);
            carry /= HIGHEST_SSID;
        }
        for (int i = base.length - 1; i >= 0; i--) {
            char zero = base[i] <= '9' ? '0' : 'A';
            int radix = zero == '0' ? 10 : 26;
            carry += base[i] - zero;
            base[i] = (char) (zero + carry % radix);
            carry /= radix;
        }
        if (carry > 0) {
            throw new BadInputException("counting from " + start + ", there are callsigns for only " + steps
                    + " nodes; start from one such as N0CALL-1");
        }
        return new String(base) + ssid;
    }

    /** Counts round in the last three bytes, which leaves the maker's part and its flags alone. */
    static String mac(String start, int steps) {
        long bits = HexFormat.fromHexDigitsToLong(start.replace(":", ""));
        long next = (bits & ~LAST_THREE_BYTES) | ((bits + steps) & LAST_THREE_BYTES);
        return HexFormat.ofDelimiter(":")
                .formatHex(ByteBuffer.allocate(Long.BYTES).putLong(next).array(), 2, Long.BYTES);
    }
}
