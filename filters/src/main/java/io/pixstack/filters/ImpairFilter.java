package io.pixstack.filters;

import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.DropReason;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Makes a link worse on purpose: {@code new ImpairFilter(context, options).over(link)}. */
public final class ImpairFilter implements Filter {
    /** Which messages suffer. */
    public enum Direction {
        BOTH,
        SEND,
        RECEIVE
    }

    private static final OptionType<Duration> TIME = OptionType.duration(Duration.ZERO, Duration.ofHours(1));

    public static final Option<Double> LOSS =
            Option.of("loss", OptionType.FRACTION, 0.0, "The share of messages that are lost.");
    public static final Option<Duration> DELAY =
            Option.of("delay", TIME, Duration.ZERO, "How long each message is held.");
    public static final Option<Duration> JITTER =
            Option.of("jitter", TIME, Duration.ZERO, "The most that is added to the delay, drawn evenly.");
    public static final Option<Double> DUPLICATE =
            Option.of("duplicate", OptionType.FRACTION, 0.0, "The share of messages that go twice.");
    public static final Option<Double> REORDER = Option.of(
            "reorder",
            OptionType.FRACTION,
            0.0,
            "The share of messages that are held back, for later ones to overtake.");
    public static final Option<Duration> REORDER_DELAY =
            Option.of("reorder-delay", TIME, Duration.ofMillis(100), "How much longer those are held.");
    public static final Option<Direction> DIRECTION =
            Option.of("direction", OptionType.oneOf(Direction.class), Direction.BOTH, "Which messages suffer.");
    public static final Option<Integer> SEED = Option.optional(
            "seed", OptionType.integer(0, Integer.MAX_VALUE), "Makes the same messages suffer in every run.");

    private static final int MOST_HELD_BYTES = 4 << 20;
    private static final int BYTES_OF_BOOKKEEPING = 256;

    private final Context context;
    private final RandomGenerator sending;
    private final RandomGenerator receiving;
    private final Map<Message, Timer> held = new LinkedHashMap<>();
    private final DropReason lost;
    private final DropReason full;
    private final DropReason closed;
    private Options options;
    private int heldBytes;

    public ImpairFilter(Context context, Options options) {
        this.context = context.forLayer("impair");
        this.options = options;
        // Each direction has its own generator, so that their interleaving does not matter.
        SplittableRandom seeds = new SplittableRandom(
                options.find(SEED).map(Integer::longValue).orElseGet(this.context.random()::nextLong));
        sending = seeds.split();
        receiving = seeds.split();
        lost = this.context.dropReason("loss");
        full = this.context.dropReason("queue-full");
        closed = this.context.dropReason("closed");
    }

    @Override
    public void down(Message message, Consumer<Message> next) {
        pass(options.get(DIRECTION) != Direction.RECEIVE, sending, message, next);
    }

    @Override
    public void up(Message message, Consumer<Message> next) {
        pass(options.get(DIRECTION) != Direction.SEND, receiving, message, next);
    }

    @Override
    public void addControls(ControlTable controls) {
        List.<Option<?>>of(LOSS, DELAY, JITTER, DUPLICATE, REORDER, REORDER_DELAY, DIRECTION)
                .forEach(option -> expose(controls, option));
    }

    @Override
    public void close() {
        held.forEach((message, timer) -> {
            timer.cancel();
            closed.drop(message);
        });
        held.clear();
    }

    private <T> void expose(ControlTable controls, Option<T> option) {
        option.expose(controls, () -> options.get(option), value -> options = options.with(option, value));
    }

    private void pass(boolean suffers, RandomGenerator random, Message message, Consumer<Message> next) {
        if (!suffers) {
            next.accept(message);
        } else if (random.nextDouble() < options.get(LOSS)) {
            // To its sender it must look like a loss on the way.
            context.report(message, TransmitFeedback.Outcome.DEPARTED);
            lost.drop(message.setFeedback(null));
        } else {
            if (random.nextDouble() < options.get(DUPLICATE)) {
                delay(random, message.copy().setFeedback(null), next);
            }
            delay(random, message, next);
        }
    }

    private void delay(RandomGenerator random, Message message, Consumer<Message> next) {
        Duration delay = options.get(DELAY)
                .plus(Durations.upTo(options.get(JITTER), random))
                .plus(random.nextDouble() < options.get(REORDER) ? options.get(REORDER_DELAY) : Duration.ZERO);
        int cost = message.length() + BYTES_OF_BOOKKEEPING;
        if (delay.isZero()) {
            next.accept(message);
        } else if (heldBytes + cost > MOST_HELD_BYTES) {
            full.drop(message);
        } else {
            Message kept = message.copy();
            heldBytes += cost;
            held.put(kept, context.schedule(delay, () -> {
                held.remove(kept);
                heldBytes -= cost;
                next.accept(kept);
            }));
        }
    }
}
