package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.ax25.internal.Addresses;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** The path between two callsigns that are both at this station. Nothing is transmitted. */
final class LocalPath implements LinkPath {
    private static final Duration ANSWER_TIME = Duration.ofSeconds(3);

    private final Context context;
    private final Addresses addresses;
    private final Consumer<Message> receiver;

    LocalPath(Context context, LinkKey key, Consumer<Message> receiver) {
        this.context = context;
        this.addresses = new Addresses(key.remote(), key.local(), List.of());
        this.receiver = receiver;
    }

    @Override
    public long send(LinkFrame frame, int modulus) {
        Message bytes = frame.write(addresses, modulus);
        context.report(bytes, TransmitFeedback.Outcome.DEPARTED);
        context.post(() -> receiver.accept(bytes.setFeedback(null)));
        return 0;
    }

    @Override
    public boolean mayHaveArrived(long stamp) {
        return true;
    }

    @Override
    public int claim(int waiting, Runnable whenRoom) {
        return Integer.MAX_VALUE;
    }

    @Override
    public int overhead() {
        return 0;
    }

    @Override
    public Duration answerTime(int burstBytes) {
        return ANSWER_TIME;
    }

    @Override
    public LinkTiming timing() {
        return LinkTiming.FAST_WIRE;
    }

    @Override
    public Duration gatherTime() {
        return Duration.ZERO;
    }

    @Override
    public String describe() {
        return "local";
    }
}
