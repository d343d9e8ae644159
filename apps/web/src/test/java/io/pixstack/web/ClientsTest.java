package io.pixstack.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The bounds on connections, without sockets and on a clock that the test moves. */
class ClientsTest {
    private static final String GET = "GET /nothing HTTP/1.1\r\nHost: localhost\r\n\r\n";
    private static final String FORGED = GET.replace("localhost", "other.example");

    private final EmbeddedChannel turns = frozen();
    private final Clients clients = new Clients(turns.eventLoop());
    private final Site site = new Site(new Guard(Optional.empty()));

    @Test
    void stalledStrangersDisplaceOnlyEachOtherAndKeepNobodyOut() {
        EmbeddedChannel operator = connect();
        send(operator, GET);
        List<EmbeddedChannel> stalled = Stream.generate(this::connect)
                .limit(3L * Clients.MOST_OF_A_KIND)
                .toList();
        EmbeddedChannel newcomer = connect();

        assertThat(stalled).filteredOn(EmbeddedChannel::isOpen).hasSize(Clients.MOST_OF_A_KIND - 1);
        assertThat(send(operator, GET)).startsWith("HTTP/1.1 404");
        assertThat(send(newcomer, GET)).startsWith("HTTP/1.1 404");
    }

    @Test
    void ofTooManyBrowsersTheLongestSilentGoes() {
        List<EmbeddedChannel> browsers = new ArrayList<>();
        for (int i = 0; i <= Clients.MOST_OF_A_KIND; i++) {
            browsers.add(connect());
            send(browsers.get(i), GET);
            send(browsers.get(0), GET);
        }

        assertThat(browsers).filteredOn(browser -> !browser.isOpen()).containsExactly(browsers.get(1));
    }

    @Test
    void neitherDrippingBytesNorRefusedRequestsKeepAConnection() {
        EmbeddedChannel dripping = connect();
        EmbeddedChannel refused = connect();
        for (int second = 0; second < Client.FIRST_REQUEST.toSeconds(); second++) {
            assertThat(send(dripping, "G")).isEmpty();
            assertThat(send(refused, FORGED)).startsWith("HTTP/1.1 403");
            pass(dripping, Duration.ofSeconds(1));
            pass(refused, Duration.ofSeconds(1));
        }

        assertThat(List.of(dripping, refused)).noneMatch(EmbeddedChannel::isOpen);
    }

    @Test
    void anIdleBrowserIsClosedInTheEnd() {
        EmbeddedChannel browser = connect();
        send(browser, GET);
        pass(browser, Client.NEXT_REQUEST.minusSeconds(1));
        assertThat(browser.isOpen()).isTrue();

        pass(browser, Duration.ofSeconds(1));
        assertThat(browser.isOpen()).isFalse();
    }

    @Test
    void requestsThatDoNotWaitForTheirAnswersQueueNothing() {
        EmbeddedChannel hasty = connect();

        assertThat(send(hasty, GET.repeat(100))).containsOnlyOnce("HTTP/1.1");
        assertThat(hasty.isOpen()).isFalse();
    }

    @Test
    void answersTakeTurns() {
        List<EmbeddedChannel> browsers = Stream.generate(this::connect).limit(3).toList();
        browsers.forEach(browser -> browser.writeInbound(Unpooled.copiedBuffer(GET, StandardCharsets.UTF_8)));

        assertThat(browsers.stream().map(browser -> !answer(browser).isEmpty())).containsExactly(true, false, false);
        pass(turns, Clients.TURN);
        assertThat(browsers.stream().map(browser -> !answer(browser).isEmpty())).containsExactly(false, true, false);
    }

    @Test
    void aBodyThatIsTooLongIsRefusedAndThrownAway() {
        EmbeddedChannel browser = connect();
        int length = Client.LONGEST_BODY + 1;

        assertThat(send(browser, "POST /api/message HTTP/1.1\r\nContent-Length: " + length + "\r\n\r\n"))
                .startsWith("HTTP/1.1 413")
                .contains("{\"error\":");
        assertThat(send(browser, "x".repeat(length) + GET)).startsWith("HTTP/1.1 404");
    }

    @Test
    void anEndlessBodyEndsItsConnection() {
        EmbeddedChannel sender = connect();
        send(sender, "POST / HTTP/1.1\r\nContent-Length: 9999999999\r\n\r\n");
        send(sender, "x".repeat(Client.MOST_UNADMITTED_BYTES));

        assertThat(sender.isOpen()).isFalse();
    }

    @Test
    void expectationsGetNoAnswersOfTheirOwn() {
        String expecting = "POST / HTTP/1.1\r\nExpect: much\r\nContent-Length: 0\r\n\r\n";

        EmbeddedChannel hasty = connect();

        assertThat(send(hasty, expecting.repeat(100)))
                .startsWith("HTTP/1.1 403")
                .doesNotContain("HTTP/1.1 417");
        assertThat(hasty.isOpen()).isFalse();
    }

    private EmbeddedChannel connect() {
        EmbeddedChannel channel = frozen();
        Client.attach(channel, clients, site);
        return channel;
    }

    private String send(EmbeddedChannel channel, String text) {
        channel.writeInbound(Unpooled.copiedBuffer(text, StandardCharsets.UTF_8));
        pass(turns, Clients.TURN);
        return answer(channel);
    }

    private static String answer(EmbeddedChannel channel) {
        channel.runPendingTasks();
        StringBuilder text = new StringBuilder();
        for (ByteBuf piece = channel.readOutbound(); piece != null; piece = channel.readOutbound()) {
            text.append(piece.toString(StandardCharsets.UTF_8));
            piece.release();
        }
        return text.toString();
    }

    static EmbeddedChannel frozen() {
        EmbeddedChannel channel = new EmbeddedChannel();
        channel.freezeTime();
        return channel;
    }

    static void pass(EmbeddedChannel channel, Duration time) {
        channel.advanceTimeBy(time.toNanos(), TimeUnit.NANOSECONDS);
        channel.runPendingTasks();
    }
}
