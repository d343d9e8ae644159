package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.station.Station;
import io.pixstack.api.util.Text;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.Locale;
import java.util.StringJoiner;

/** How {@code decode} and {@code monitor} word a beacon. */
public final class BeaconDecoder {
    private BeaconDecoder() {}

    /** Describes the information of a frame that {@link BeaconFormat#matches}. */
    public static void decode(Callsign source, Message information, Dissection out) {
        Beacon beacon = BeaconFormat.read(source, information);
        if (beacon == null) {
            out.describe("beacon malformed");
            out.data(information);
            return;
        }
        StringJoiner words = new StringJoiner(" ").add("beacon " + beacon.sequence());
        describe(beacon.card(), words);
        String text = beacon.text();
        if (text != null && !text.isEmpty()) {
            words.add('"' + text + '"');
        }
        words.add("next in " + Text.duration(Duration.ofNanos(beacon.period())));
        words.add("knows " + (beacon.known() - 1));
        Beacon.Digest digest = beacon.digest();
        if (digest != null) {
            describe(digest, words);
        }
        out.describe(words.toString());
        if (information.pop(BeaconFormat.lengthOf(information)).length() > 0) {
            out.data(information);
        }
    }

    private static void describe(Beacon.Digest digest, StringJoiner words) {
        if (digest.listed().count() > 0) {
            words.add("lists " + digest.sightings().size());
        }
        if (digest.asked() != Beacon.Digest.NOBODY) {
            words.add(String.format(Locale.ROOT, "asks #%04x", digest.asked()));
        }
        for (Sighting sighting : digest.sightings()) {
            Card card = sighting.card();
            if (card != null) {
                StringJoiner told =
                        new StringJoiner(" ", "[", "]").add(card.callsign().toString());
                describe(card, told);
                told.add("hops " + sighting.hops()).add("age " + Text.duration(Duration.ofNanos(sighting.age())));
                words.add(told.toString());
            }
        }
    }

    private static void describe(Card card, StringJoiner words) {
        if (!card.name().isEmpty()) {
            words.add(card.name());
        }
        if (card.address() != null) {
            words.add(card.address().toString());
        }
        for (Station.Service service : Station.Service.values()) {
            if ((card.services() & Card.bitOf(service)) != 0) {
                words.add(Text.word(service));
            }
        }
    }
}
