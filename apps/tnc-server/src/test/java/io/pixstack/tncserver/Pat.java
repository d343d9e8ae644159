package io.pixstack.tncserver;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.tncserver.Program.Frame;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** Behaves as Pat's AGWPE transport does, and fails where that would fail or hang. */
final class Pat {
    static final Duration FLUSH_LIMIT = Duration.ofSeconds(60);

    private static final Duration POLL = Duration.ofMillis(200);
    private static final int BODY_FRAME = 127;

    final Program program;
    final int maxFrame;

    private final Air air;
    private final int port;
    private final String own;
    private String remote;

    Pat(Air air, Air.Station station, int port, String own) {
        this.air = air;
        this.port = port;
        this.own = own;
        program = station.agw();
        maxFrame = program.ask(port, 'g', "", "").data()[6] & 0xff;
        assertThat(program.ask(port, 'X', own, "").data()).containsExactly(1);
        assertThat(program.ask(0, 'R', "", "").data()).hasSize(8);
    }

    void dial(String target) {
        remote = target;
        program.send(0, 'C', own, target);
        assertThat(next('C', 300).text()).startsWith("*** CONNECTED With ");
    }

    void accept(String caller) {
        remote = caller;
        Frame call = next('C', 300);
        assertThat(call.to()).isEqualTo(own);
        assertThat(call.text()).startsWith("*** CONNECTED To ");
    }

    void write(byte[] message) {
        for (int at = 0; at < message.length; at += BODY_FRAME) {
            pollUntil(frames -> frames <= maxFrame, Duration.ofMinutes(10));
            byte[] piece = Arrays.copyOfRange(message, at, Math.min(message.length, at + BODY_FRAME));
            program.send(port, 'D', 0xf0, own, remote, piece);
            pollUntil(frames -> frames > 0, Duration.ZERO);
        }
    }

    /** Returns how long it took. */
    Duration flush() {
        return pollUntil(frames -> frames == 0, FLUSH_LIMIT);
    }

    void close() {
        flush();
        program.send(0, 'd', own, remote);
        next('d', 60);
    }

    /** Pat loses a frame that follows another at once, reads data with one call, and has small buffers. */
    void assertNothingWasLost() {
        for (int i = 1; i < program.all.size(); i++) {
            assertThat(program.all.get(i).at().minus(program.all.get(i - 1).at()))
                    .isGreaterThanOrEqualTo(Duration.ofMillis(10));
        }
        assertThat(program.all).allMatch(frame -> frame.inOneWrite() && frame.data().length <= 256);
        assertThat(program.frames('D'))
                .allMatch(frame -> frame.port() == port && frame.from().equals(remote));
    }

    private Frame next(char kind, int seconds) {
        Frame frame = program.next(kind, seconds);
        assertThat(frame.port()).isEqualTo(port);
        assertThat(remote).isIn(frame.from(), frame.to());
        return frame;
    }

    private Duration pollUntil(IntPredicate enough, Duration limit) {
        Duration start = air.time.elapsed();
        while (true) {
            program.send(port, 'Y', own, remote);
            int frames = next('Y', 1).number();
            Duration taken = air.time.elapsed().minus(start);
            if (enough.test(frames)) {
                return taken;
            }
            assertThat(taken).as("the wait for Y").isLessThan(limit);
            air.time.advance(POLL);
        }
    }
}
