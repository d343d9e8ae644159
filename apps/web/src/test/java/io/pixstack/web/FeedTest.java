package io.pixstack.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class FeedTest {
    private final EmbeddedChannel thread = ClientsTest.frozen();
    private long now;
    private int readings;
    private int rests;
    private Duration cost = Duration.ZERO;
    private boolean hung;
    private final Feed feed =
            new Feed("hilltop", this::read, () -> rests++, new Meanings(), thread.eventLoop(), () -> now);

    @Test
    void manyBrowsersShareOneReading() {
        askFor(Duration.ofSeconds(10));

        assertThat(readings).isEqualTo(20);
    }

    @Test
    void aStationWhoseTablesAreSlowToReadIsReadLessOften() {
        cost = Duration.ofMillis(200);
        askFor(Duration.ofSeconds(100));

        assertThat(cost.multipliedBy(readings)).isBetween(Duration.ofSeconds(2), Duration.ofMillis(2500));
    }

    @Test
    void theStationRestsOnceTheBrowsersHaveGone() {
        askFor(Duration.ofMinutes(1));
        assertThat(rests).isZero();
        int before = readings;

        pass(Feed.WATCH);
        assertThat(rests).isOne();
        pass(Duration.ofHours(1));
        assertThat(readings).isEqualTo(before);
    }

    @Test
    void anActionShowsAtTheNextRequest() {
        askFor(Duration.ofMillis(10));
        feed.expectChange();
        askFor(Duration.ofMillis(10));

        assertThat(readings).isEqualTo(2);
    }

    @Test
    void nothingPilesUpBehindAStackThatHasHung() {
        hung = true;
        askFor(Client.ANSWER);
        pass(Duration.ofSeconds(1));

        assertThatThrownBy(() -> feed.since("")).isInstanceOf(Refusal.class);
        assertThat(readings).isOne();
    }

    private CompletableFuture<Snapshot> read() {
        readings++;
        return hung
                ? new CompletableFuture<>()
                : CompletableFuture.completedFuture(new Snapshot(Optional.empty(), Optional.empty(), cost));
    }

    /** Makes a hundred requests a second. */
    private void askFor(Duration time) {
        for (long i = 0; i < time.toMillis() / 10; i++) {
            CompletableFuture<Response> answer = feed.since("");
            pass(Duration.ofMillis(10));
            assertThat(answer.isDone()).isEqualTo(!hung);
        }
    }

    private void pass(Duration time) {
        now += time.toNanos();
        ClientsTest.pass(thread, time);
    }
}
