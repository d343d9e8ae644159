package io.pixstack.benchmarks;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.address.NoAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A message sent and received through some layers that do nothing. The cost of one is the slope. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up
public class LayerBenchmark {
    /** Sends whatever is pushed straight back up. */
    private static final class Mirror extends AbstractProtocol<NoAddress> {
        Mirror() {
            super(NoAddress.TYPE);
        }

        @Override
        protected void push(Participants<NoAddress> participants, Message message) {
            receivers().xDemux(participants, message);
        }
    }

    private static final class Nothing implements Filter {
        @Override
        public void down(Message message, Consumer<Message> next) {
            next.accept(message);
        }

        @Override
        public void up(Message message, Consumer<Message> next) {
            next.accept(message);
        }
    }

    @Param({"0", "10"})
    public int layers;

    private final Message message = Message.allocate(64);
    private Session top;
    private int received;

    @Setup
    public void stack() {
        Protocol<NoAddress> layer = new Mirror();
        for (int i = 0; i < layers; i++) {
            layer = new Nothing().over(layer);
        }
        layer.xOpenEnable(0, (ends, arrived) -> received += arrived.length());
        top = layer.xOpen(Participants.NONE);
    }

    /** Crosses each layer twice. */
    @Benchmark
    public int downAndUp() {
        top.xPush(message);
        return received;
    }
}
