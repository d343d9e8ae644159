package io.pixstack.benchmarks;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.pixstack.api.Message;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Pushing, filling, reading and popping an 8-byte header, beside the same work on a bare Netty buffer. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class MessageBenchmark {
    private static final int HEADER = 8;
    private static final int PAYLOAD = 64;

    private final Message message = Message.allocate(PAYLOAD);
    private final ByteBuf bare =
            Unpooled.wrappedBuffer(new byte[HEADER + PAYLOAD]).readerIndex(HEADER);
    private int sequence;

    @Benchmark
    public int pushAndPop() {
        message.push(HEADER).setInt(0, sequence++).setU16(4, PAYLOAD);
        int read = message.getInt(0) + message.getU16(4);
        message.pop(HEADER);
        return read;
    }

    @Benchmark
    public int bareNettyBuffer() {
        bare.readerIndex(0).setInt(0, sequence++).setShort(4, PAYLOAD);
        int read = bare.getInt(0) + bare.getUnsignedShort(4);
        bare.skipBytes(HEADER);
        return read;
    }
}
