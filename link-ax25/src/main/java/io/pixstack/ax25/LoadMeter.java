package io.pixstack.ax25;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.util.BusyShare;
import java.time.Duration;

/** Works out how busy the channel is from the frames that a TNC hears and sends. Times are in nanoseconds. */
final class LoadMeter {
    private static final Duration SHORT_MEMORY = Duration.ofSeconds(30);

    /** The load that is reported covers about this many full frames, so that one burst does not fill it. */
    private static final int FRAMES_REMEMBERED = 40;

    private final BusyShare heardJustNow;
    private final BusyShare heard;
    private final BusyShare sent;

    LoadMeter(TNCTiming timing, long now) {
        Duration memory = timing.forLayersAbove().transit(256).multipliedBy(FRAMES_REMEMBERED);
        heardJustNow = new BusyShare(SHORT_MEMORY, now);
        heard = new BusyShare(memory, now);
        sent = new BusyShare(memory, now);
    }

    void heard(long airtime, long now) {
        heardJustNow.add(airtime, now);
        heard.add(airtime, now);
    }

    void sent(long airtime, long now) {
        sent.add(airtime, now);
    }

    /** Returns the share of the last half minute in which other stations were heard. */
    double heardJustNow(long now) {
        return heardJustNow.at(now);
    }

    ChannelLoad load(long now) {
        return new ChannelLoad(heard.at(now), sent.at(now), 0);
    }
}
