package io.pixstack.it.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import io.pixstack.web.LivePage;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Uses the live page of a lab as an operator would, and checks that it makes no error and asks only its own server. */
@SuppressWarnings("NullAway.Init") // JUnit and the tests set the fields
class LivePageInBrowserTest {
    private static final int WIDE = 1400;
    private static final int NARROW = 360;
    private static final Duration A_WHILE = Duration.ofMinutes(2);

    private static @Nullable Browser shared;

    @TempDir
    Path folder;

    private Browser browser;
    private HeldLab lab;
    private LivePage page;
    private URI url;

    @BeforeEach
    void startTheBrowser() {
        if (shared == null) {
            shared = new Browser();
        }
        browser = shared;
    }

    @AfterEach
    void thePageMadeNoErrorAndAskedNobodyElse() {
        if (shared == null) {
            return;
        }
        try {
            assertThat(browser.complaints()).isEmpty();
            assertThat(browser.requests())
                    .isNotEmpty()
                    .allMatch(each -> each.startsWith(url.resolve("/").toString()));
        } finally {
            browser.leave();
            page.close();
            lab.close();
        }
    }

    @AfterAll
    static void stopTheBrowser() {
        if (shared != null) {
            shared.close();
            shared = null;
        }
    }

    @Test
    void aMessageIsWrittenDeliveredAndReadByKeyboardAlone() {
        showThreeInALine(WIDE);

        browser.tabTo("#new-conversation");
        browser.press(Keys.ENTER + "n0call-3" + Keys.TAB + "Net at 19:30?");
        assertThat(browser.text("#room")).isEqualTo("487 bytes left");
        browser.press(Keys.ENTER);
        browser.awaitText("#thread .state", "waiting");
        assertThat(browser.text("#peer")).isEqualTo("N0CALL-3 s3");
        assertThat(draft()).isEmpty();
        assertThat(browser.hasFocus("#text")).isTrue();

        lab.runFor(A_WHILE);
        browser.awaitText("#thread .state", "delivered");
        assertThat(browser.text("#news")).contains("Your message to N0CALL-3: delivered");

        browser.tabTo("#station");
        browser.press(Keys.END);
        browser.awaitText("#thread .inbox .words", "Net at 19:30?");
        browser.reload();
        browser.awaitText("#title", "N0CALL-3");
        assertThat(browser.text("#peer")).isEqualTo("N0CALL-1 s1");

        browser.tabTo("#thread [data-action=delete]");
        browser.press(Keys.ENTER);
        assertThat(browser.text("#thread button")).isEqualTo("Really delete");
        browser.press(Keys.ENTER);
        browser.await("the message to go", () -> browser.count("#thread .message") == 0);
        assertThat(browser.hasFocus("#thread")).isTrue();
    }

    @Test
    void aStationIsChosenFromTheListAndPingedByKeyboard() {
        showThreeInALine(WIDE);

        browser.tabTo("#stations button");
        browser.press(Keys.ARROW_DOWN + "" + Keys.ENTER);
        assertThat(browser.text("#details")).contains("2 hops", "N0CALL-1 › N0CALL-2 › N0CALL-3");
        assertThat(browser.count("#links .route")).isEqualTo(2);
        browser.tabTo("#ping-chosen");
        browser.press(Keys.ENTER);
        browser.awaitText("#pings", "waiting for answers");
        lab.runFor(A_WHILE);

        browser.awaitText("#pings [data-state=succeeded]", "seq=3");
        assertThat(browser.hasFocus("#ping-chosen")).isTrue();
        assertThat(browser.text("#routes")).contains("N0CALL-1 › N0CALL-2 › N0CALL-3");
        assertThat(browser.text("#frames")).contains("ICMP echo");
        assertThat(browser.text("#drops")).contains("dsr.overheard", "another node's");
        assertThat(browser.text("#channels .figure")).matches("[1-9]\\d*% busy");

        assertThat(browser.count(".stale")).isZero();
        lab.with(each -> each.stop("s2"));
        lab.runFor(Duration.ofMinutes(26));
        browser.awaitText(".marker.stale", "N0CALL-2");
    }

    @Test
    void aRefusalKeepsTheDraftAndAWaitingMessageCanBeCancelled() {
        showThreeInALine(WIDE);

        browser.click("#to");
        browser.press("N0CALL-99" + Keys.TAB + "Anybody there?" + Keys.ENTER);
        browser.awaitText("#refusal", "N0CALL-99");
        assertThat(browser.complaints()).singleElement().asString().contains("400");
        browser.reload();
        browser.awaitText("#title", "N0CALL-1");
        assertThat(draft()).isEqualTo("Anybody there?");

        browser.click("#to");
        browser.press(Keys.END + "" + Keys.BACK_SPACE + Keys.TAB);
        browser.script("return document.execCommand('insertText', false, 'é'.repeat(245))");
        browser.click("#send");
        assertThat(browser.text("#refusal")).startsWith("Not sent. It is 4 bytes too long");

        browser.click("#text");
        browser.script("byId('text').select(); return true");
        browser.press("Anybody?" + Keys.ENTER);
        browser.awaitText("#thread .state", "waiting");
        assertThat(browser.text("#refusal")).isEmpty();
        browser.click("#thread [data-action=cancel]");
        browser.awaitText("#thread .detail", "cancelled");
    }

    @Test
    void newsLeavesTheFocusTheDraftTheScrollingAndTheMapAlone() {
        showThreeInALine(WIDE);
        for (int i = 1; i <= 12; i++) {
            type("s2", "msg N0CALL-1 Number " + i);
        }
        lab.runFor(A_WHILE.multipliedBy(3));
        browser.await("all twelve", () -> browser.count("#thread .message") == 12);
        browser.click("#pause");
        browser.click("#text");
        browser.press("Half a thought" + Keys.ARROW_LEFT);
        browser.script("return byId('thread').scrollTop = 30");
        String frames = browser.text("#frames");
        Object places = places();

        type("s2", "msg N0CALL-1 One more");
        type("s3", "msg N0CALL-1 And another");
        lab.runFor(A_WHILE);
        browser.awaitText("#unread", "2 unread");

        assertThat(browser.hasFocus("#text")).isTrue();
        assertThat(draft()).isEqualTo("Half a thought");
        assertThat(browser.number("byId('text').selectionStart")).isEqualTo(13);
        assertThat(browser.number("byId('thread').scrollTop")).isEqualTo(30);
        assertThat(browser.text("#frames")).isEqualTo(frames);
        assertThat(places()).isEqualTo(places);

        browser.click("#pause");
        assertThat(browser.text("#frames")).contains("And another");
        browser.click("#conversations [data-peer=N0CALL-3]");
        assertThat(draft()).isEmpty();
        assertThat(browser.text("#unread")).isEqualTo("1 unread");
        browser.click("#conversations [data-peer=N0CALL-2]");
        assertThat(draft()).isEqualTo("Half a thought");
        assertThat(browser.count("#conversations .badge")).isZero();
    }

    @Test
    void textFromTheAirStaysText() {
        String markup = "<img src=x onerror=alert(1)></script>";
        show(
                NARROW,
                "links: [[constructor, toString]]\nnodes:\n" + radio("constructor", 1, "beacon: true", true)
                        + radio("toString", 2, "beacon: {text: '" + markup + "'}", true),
                A_WHILE);

        type("toString", "msg N0CALL-1 " + markup + " \u202Eevil \u001B[2J __proto__ " + "W".repeat(400));
        lab.runFor(A_WHILE);
        browser.awaitText("#thread .words", markup + " \\u202eevil \\x1b[2J __proto__ WWW");
        browser.touch(".marker[data-station=N0CALL-2]", 0, 0);

        assertThat(browser.text("#details")).contains("toString", markup);
        assertThat(browser.count("img")).isZero();
        assertThat(browser.text("#board")).doesNotContain("\u202E", "\u001B");
        assertThat(browser.number("byId('thread').scrollWidth - byId('thread').clientWidth"))
                .isZero();
        assertThatThePageFitsAPhone();
    }

    @Test
    void aCrowdFitsAPhoneWithNoLabelOnAnother() {
        StringBuilder text = new StringBuilder("links:\n");
        for (int i = 2; i <= 40; i++) {
            text.append("  - [s%d, s%d]\n".formatted((i + 4) / 6, i)); // A tree with six branches at each fork.
        }
        text.append("nodes:\n");
        for (int i = 1; i <= 40; i++) {
            text.append(radio("s" + i, i, "beacon: true", true));
        }
        show(NARROW, text.toString(), Duration.ofHours(6));
        int stations = browser.count(".marker");
        assertThat(stations).isBetween(35, 40);
        // Beacons come about hourly here, and some are lost.
        assertThat(browser.count(".marker.stale")).isLessThanOrEqualTo(stations / 10);

        assertThat(browser.script("""
                const boxes = [...document.querySelectorAll(".marker span")].map((label) => label.getBoundingClientRect());
                const map = byId("map").getBoundingClientRect();
                const touch = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
                return boxes.filter((box) => box.left < map.left || box.right > map.right || box.bottom > map.bottom
                  || boxes.some((other) => touch(box, other))).length;
                """)).isEqualTo(0L);
        assertThat(browser.count("#stations button")).isEqualTo(stations - 1);
        assertThat(browser.count("#stations button:not([tabindex='-1'])")).isEqualTo(1);
        assertThatThePageFitsAPhone();
    }

    @Test
    void aBareStationSaysWhatToDoAndThePageOutlivesItsServer() {
        show(WIDE, "nodes:\n" + radio("n0call-1", 1, "beacon: false", false), Duration.ofSeconds(1));
        assertThat(browser.texts("#title, .marker")).containsExactly("N0CALL-1", "N0CALL-1");
        assertThat(browser.text("#details")).contains("Nobody has been heard", "beacon: true");
        assertThat(browser.find("#no-messages").getText()).contains("messages: {}");

        page.close();
        browser.awaitText("#trouble", "The connection to the station is lost");
        assertThat(browser.text("#connection")).isEqualTo("Offline");
        page = LivePage.listen(Integer.toString(url.getPort()), folder.resolve("token"));
        page.show(lab);
        browser.awaitText("#connection", "Live");
        assertThat(browser.complaints()).allMatch(each -> each.contains("Failed to load resource"));

        browser.click("#power");
        browser.awaitText("#notices", "switched off");
        browser.click("#power");
        browser.awaitText("#details", "Nobody has been heard");
    }

    private void assertThatThePageFitsAPhone() {
        assertThat(browser.number("document.documentElement.scrollWidth")).isEqualTo(NARROW);
        assertThat((List<?>) browser.script("""
                return [...document.querySelectorAll("button, select, input, textarea, .marker")]
                  .filter((target) => target.offsetParent && Math.min(target.offsetWidth, target.offsetHeight) < 44)
                  .map((target) => target.outerHTML);
                """)).isEmpty();
    }

    private void showThreeInALine(int width) {
        StringBuilder text = new StringBuilder("links: [[s1, s2], [s2, s3]]\nnodes:\n");
        for (int i = 1; i <= 3; i++) {
            text.append(radio("s" + i, i, "beacon: true", true));
        }
        show(width, text.toString(), Duration.ofMinutes(5));
    }

    private void show(int width, String labFile, Duration first) {
        lab = new HeldLab(Project.write(folder.resolve("lab.yaml"), labFile));
        lab.runFor(first);
        page = LivePage.listen("0", folder.resolve("token"));
        page.show(lab);
        url = page.url();
        browser.open(url, width);
        browser.awaitText(".marker.self", "N0CALL-1");
    }

    private static String radio(String name, int number, String beacon, boolean messages) {
        return """
                  %s: {protocols: [%s], interfaces: {radio: {address: 10.44.0.%d/24, layers: [
                    {kiss: {tcp: "127.0.0.1:8001", air-rate: 1200}}, {ax25: {callsign: N%dCALL-%d, dsr: true, %s}}]}}}
                """.formatted(
                        name, messages ? "messages" : "", number, (number - 1) / 15, (number - 1) % 15 + 1, beacon);
    }

    private void type(String station, String line) {
        lab.with(each -> assertThat(each.command(station, line).succeeded()).isTrue());
    }

    private String draft() {
        return (String) browser.script("return byId('text').value");
    }

    private Object places() {
        return browser.script("return [...document.querySelectorAll('.marker')].map((each) => each.style.translate)");
    }
}
