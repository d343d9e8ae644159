package io.pixstack.ax25.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TNCReconnectorTest implements DeviceListener {
    private final TestStack test = new TestStack();
    private final List<Long> attempts = new ArrayList<>();
    private final List<Boolean> carrier = new ArrayList<>();
    private Consumer<TNCReconnector> tnc = attempt -> attempt.failed("is absent");
    private final TNCReconnector reconnector = new TNCReconnector(test.context(), "tnc", this, this::attempt);

    private void attempt() {
        attempts.add(test.time().elapsed().toMillis());
        tnc.accept(reconnector);
    }

    @Override
    public void received(int peer, Message frame) {
        throw new AssertionError("nothing is received here");
    }

    @Override
    public void carrierChanged(boolean up) {
        carrier.add(up);
    }

    private void run(int seconds) {
        test.advance(Duration.ofSeconds(seconds));
    }

    private List<String> told() {
        return test.events().stream().map(Event::text).toList();
    }

    @BeforeEach
    void start() {
        reconnector.start();
    }

    @Test
    void backsOffAndTellsOfTheOutageAndItsEndOnce() {
        run(18);
        assertThat(attempts).containsExactly(0L, 250L, 750L, 1750L, 3750L, 7750L, 12_750L, 17_750L);

        tnc = TNCReconnector::connected;
        run(60);

        assertThat(told())
                .containsExactly("the TNC at tnc is absent; retrying until it answers", "the TNC at tnc is connected");
        assertThat(carrier).containsExactly(true);
    }

    @Test
    void aTNCThatAcceptsAndHangsUpCausesNeitherASpinNorAFloodOfWarnings() {
        tnc = attempt -> {
            attempt.connected();
            attempt.failed("has hung up");
        };
        run(3600);
        assertThat(attempts).hasSizeLessThan(730);
        assertThat(told()).hasSize(3).last().asString().contains("has hung up");

        tnc = TNCReconnector::connected;
        run(60);
        assertThat(told()).hasSize(4).last().asString().contains("is connected");
    }

    @Test
    void aConnectionThatLastedIsRetriedAtOnce() {
        run(60);
        tnc = TNCReconnector::connected;
        run(60);

        reconnector.failed("has gone");
        run(1);

        assertThat(attempts).endsWith(120_250L);
        assertThat(carrier).containsExactly(true, false, true);
        assertThat(told()).hasSize(4);
    }

    @Test
    void aPortThatAppearsButIsForbiddenGetsItsOwnWarning() {
        run(60);
        tnc = attempt -> attempt.refused("is forbidden");
        run(60);

        assertThat(told()).hasSize(2).last().asString().contains("is forbidden");
    }

    @Test
    void closingEndsTheAttempts() {
        run(1);

        reconnector.close();
        reconnector.failed("has gone");
        reconnector.connected();

        assertThat(test.time().pendingTasks()).isZero();
        assertThat(carrier).isEmpty();
    }
}
