package io.pixstack.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The trace on a frame that carries several packets: one for each, in order, or null where a packet has none. */
public final class Traces implements Trace {
    private final List<@Nullable Trace> parts;

    private Traces(List<@Nullable Trace> parts) {
        this.parts = parts;
    }

    /** Returns the trace for a frame that is made of these packets, or null if nobody follows any of them. */
    public static @Nullable Trace of(List<Message> packets) {
        List<@Nullable Trace> parts = new ArrayList<>(packets.size());
        packets.forEach(packet -> parts.add(packet.trace()));
        return parts.stream().allMatch(Objects::isNull) ? null : new Traces(parts);
    }

    /** Returns the trace of one of the packets that were given to {@link #of}. */
    public static @Nullable Trace part(@Nullable Trace whole, int index) {
        return whole instanceof Traces traces && index < traces.parts.size() ? traces.parts.get(index) : null;
    }

    /** Returns the single traces in any trace. */
    public static List<Trace> each(@Nullable Trace trace) {
        if (trace instanceof Traces traces) {
            List<Trace> all = new ArrayList<>();
            traces.parts.forEach(part -> all.addAll(each(part)));
            return all;
        }
        return trace == null ? Collections.emptyList() : List.of(trace);
    }

    /** Returns a trace of the same shape, with each single trace replaced. */
    public static Trace map(Trace trace, UnaryOperator<Trace> change) {
        if (trace instanceof Traces traces) {
            List<@Nullable Trace> changed = new ArrayList<>(traces.parts.size());
            traces.parts.forEach(part -> changed.add(part == null ? null : map(part, change)));
            return new Traces(changed);
        }
        return change.apply(trace);
    }

    @Override
    public void dropped(String reason) {
        each(this).forEach(part -> part.dropped(reason));
    }
}
