package io.pixstack.messages.internal;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import io.pixstack.ax25.Callsign;
import io.pixstack.messages.internal.wire.Party;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Works out whom a word means: {@code all}, a node's name, an address or a callsign, in that order. */
final class Addressing {
    private static final String SUGGESTION = "did you mean";

    private final NetworkStack stack;
    private final Links links;
    private final Contacts contacts;

    Addressing(NetworkStack stack, Links links, Contacts contacts) {
        this.stack = stack;
        this.links = links;
        this.contacts = contacts;
    }

    /** Reads a word with the help of a console, if there is one, which in a lab knows every node. */
    Addressee resolve(String word, @Nullable Invocation console) {
        if (word.equalsIgnoreCase(Party.NOBODY.toString())) {
            return new Addressee(Party.NOBODY, null, true);
        }
        if (word.equals(stack.name()) && !links.self().isNobody()) {
            return new Addressee(links.self(), null, true);
        }
        Optional<Party> station = attempt(() -> Party.of(Callsign.parse(word)));
        // A real node's console gives a known callsign as the name of its address.
        boolean isKnownCallsign = station.filter(each -> each.toString().equals(word) && contacts.isKnown(each))
                .isPresent();
        Optional<Party> inLab = labNode(word, console).filter(node -> node.callsign() != null || !isKnownCallsign);
        if (inLab.isPresent()) {
            return new Addressee(inLab.get(), word, true);
        }
        if (word.matches("[0-9.]+") && word.contains(".")) {
            return address(IPv4Address.parse(word), console);
        }
        // A station cannot take another's mail by naming its node after that callsign.
        boolean isCallsign = station.isPresent() && (contacts.isKnown(station.get()) || hasCallsignsForm(word));
        List<Party> named = isCallsign ? List.of() : contacts.named(word);
        if (named.size() > 1) {
            throw new BadInputException("several stations are named " + Text.quote(word) + "; write one of " + named);
        } else if (named.size() == 1) {
            return new Addressee(named.get(0), word, true);
        }
        return callsign(word, station.orElseThrow(() -> unknown(word, console)), console);
    }

    private Addressee address(IPv4Address address, @Nullable Invocation console) {
        boolean isBroadcast = stack.interfaces().stream()
                .flatMap(each -> each.address().flatMap(InterfaceAddress::broadcast).stream())
                .anyMatch(address::equals);
        if (isBroadcast || !(address.isUnicast() || address.isLoopback())) {
            throw new BadInputException(address + " is not one station's address; write all for a bulletin");
        }
        Party party = contacts.identify(
                labNodeWith(address, console).map(Party.of(address)::with).orElse(Party.of(address)));
        if (links.udp() == null && party.callsign() == null) {
            throw new BadInputException(
                    "this node has no IP address, and knows no station at " + address + "; write its callsign");
        }
        return new Addressee(party, null, true);
    }

    private Addressee callsign(String word, Party typed, @Nullable Invocation console) {
        Callsign callsign = requireNonNull(typed.callsign());
        if (!callsign.isUnicast()) {
            throw new BadInputException(callsign + " is not one station's callsign; write all for a bulletin");
        }
        Optional<Party> inLab = labNodeWith(callsign, console);
        boolean known = inLab.isPresent() || contacts.isKnown(typed) || links.isSelf(typed);
        // Any short word spells a callsign, so one that looks like a name is more likely a mistake.
        if (!known && !hasCallsignsForm(word) && !word.equals(word.toUpperCase(Locale.ROOT))) {
            throw unknown(word, console);
        }
        Party party = contacts.locate(inLab.map(typed::with).orElse(typed));
        if (!links.hasRadio() && party.address() == null && !known) {
            throw new BadInputException(
                    "this node has no radio, and knows no address for " + callsign + "; write that station's address");
        }
        return new Addressee(party, null, known);
    }

    private BadInputException unknown(String word, @Nullable Invocation console) {
        String cure =
                contacts.names().isEmpty() ? "write a callsign or an address" : Text.suggest(word, contacts.names());
        if (console != null && !cure.startsWith(SUGGESTION)) {
            try {
                console.address(word, IPv4Address.TYPE);
            } catch (BadInputException e) {
                String message = String.valueOf(e.getMessage());
                int suggestion = message.indexOf(SUGGESTION);
                cure = suggestion < 0 ? cure : message.substring(suggestion);
            }
        }
        return new BadInputException("no station is known as " + Text.quote(word) + "; " + cure);
    }

    /** Such as N0CALL or 2E0ABC-7, but not node1. */
    private static boolean hasCallsignsForm(String word) {
        return word.matches("(?i)[A-Z0-9]{1,3}[0-9][A-Z]{1,4}(-[0-9]+)?");
    }

    private static Optional<Party> labNodeWith(Address address, @Nullable Invocation console) {
        return console == null ? Optional.empty() : console.nameOf(address).flatMap(name -> labNode(name, console));
    }

    private static Optional<Party> labNode(String name, @Nullable Invocation console) {
        Party party = new Party(addressOf(name, Callsign.TYPE, console), addressOf(name, IPv4Address.TYPE, console));
        return Optional.of(party).filter(unused -> !party.isNobody());
    }

    private static <A extends Address> @Nullable A addressOf(
            String name, AddressType<A> type, @Nullable Invocation console) {
        return console == null
                ? null
                : attempt(() -> console.address(name, type))
                        .filter(address ->
                                console.nameOf(address).filter(name::equals).isPresent())
                        .orElse(null);
    }

    private static <T> Optional<T> attempt(Supplier<T> parser) {
        try {
            return Optional.of(parser.get());
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }
}
