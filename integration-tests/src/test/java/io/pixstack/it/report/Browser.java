package io.pixstack.it.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Peers;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import java.util.regex.Pattern;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, showing one local page at a time. */
public final class Browser implements AutoCloseable {
    /** The width of a phone, which has a touch screen. */
    public static final int PHONE = 390;

    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Pattern URL = Pattern.compile("\"url\":\"([^\"]*)\"");

    private final ChromeDriver driver;
    private int width;

    public Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Peers.require("chromium", "chromium").toFile())
                .addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync")
                .addArguments("--disable-background-networking", "--disable-component-update");
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox"); // It does not start as root otherwise.
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL", LogType.PERFORMANCE, "ALL"));
        File chromedriver = Peers.require("chromedriver", "chromium-driver").toFile();
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver)
                        .build(),
                options);
    }

    public void open(Path page, int width) {
        open(page.toUri(), width);
    }

    public void open(URI page, int width) {
        driver.get("about:blank");
        // A window cannot be as narrow as a phone.
        boolean phone = width <= PHONE;
        this.width = width;
        resize(phone ? 800 : 1000);
        driver.executeCdpCommand("Emulation.setTouchEmulationEnabled", Map.of("enabled", phone));
        requests();
        driver.get(page.toString());
        settle();
    }

    public void reload() {
        driver.navigate().refresh();
        settle();
    }

    public WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    public String text(String selector) {
        return (String)
                script("return document.querySelector(arguments[0]).textContent.replaceAll('\\u00a0', ' ')", selector);
    }

    public List<String> texts(String selector) {
        return driver.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }

    public void click(String selector) {
        find(selector).click();
        settle();
    }

    public void press(CharSequence keys) {
        new Actions(driver).sendKeys(keys).perform();
        settle();
    }

    public void pressWithShift(CharSequence keys) {
        new Actions(driver).keyDown(Keys.SHIFT).sendKeys(keys).keyUp(Keys.SHIFT).perform();
        settle();
    }

    /** Presses Tab until an element has the focus. */
    public void tabTo(String selector) {
        for (int stops = 0; !hasFocus(selector); stops++) {
            assertThat(stops).as("presses of Tab to reach " + selector).isLessThan(30);
            new Actions(driver).sendKeys(Keys.TAB).perform();
        }
    }

    public boolean hasFocus(String selector) {
        return (Boolean) script("return document.activeElement.matches(arguments[0])", selector);
    }

    public int count(String selector) {
        return ((Number) script("return document.querySelectorAll(arguments[0]).length", selector)).intValue();
    }

    /** Waits until some element that a selector picks has a text in it. */
    public void awaitText(String selector, String text) {
        awaitText(selector, text, PATIENCE);
    }

    /** It looks only ten times a second, and leaves the processor to whatever is awaited. */
    public void awaitText(String selector, String text, Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        String all = "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent).join('\\n')";
        String found = (String) script(all, selector);
        while (!found.contains(text)) {
            assertThat(deadline - System.nanoTime())
                    .as("time left for %s to say '%s', and not '%s'", selector, text, found)
                    .isPositive();
            driver.executeAsyncScript("setTimeout(arguments[0], 100)");
            found = (String) script(all, selector);
        }
    }

    /** Saves a picture of the whole page as a PNG file. */
    public void screenshot(Path file) throws IOException {
        int height = (int) number("innerHeight");
        resize((int) number("document.documentElement.scrollHeight"));
        settle();
        Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
        resize(height);
    }

    private void resize(int height) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", width <= PHONE));
    }

    /** Leaves the page, and forgets its complaints. */
    public void leave() {
        driver.get("about:blank");
        complaints();
    }

    /** Puts a finger on an element's middle, moves it by some pixels, and lifts it. */
    public void touch(String selector, int right, int down) {
        List<?> middle = (List<?>) script("""
                const element = document.querySelector(arguments[0]);
                element.scrollIntoView({ block: "center" });
                const box = element.getBoundingClientRect();
                return [box.x + box.width / 2, box.y + box.height / 2];
                """, selector);
        settle();
        int steps = right == 0 && down == 0 ? 0 : 8;
        for (int step = 0; step <= steps; step++) {
            double share = (double) step / Math.max(1, steps);
            double x = ((Number) middle.get(0)).doubleValue() + share * right;
            double y = ((Number) middle.get(1)).doubleValue() + share * down;
            finger(step == 0 ? "touchStart" : "touchMove", List.of(Map.of("x", x, "y", y)));
        }
        // A finger that lifts while it moves flings the page, and the next tap would only stop that.
        for (int pause = 0; pause <= steps; pause++) {
            settle();
        }
        finger("touchEnd", List.of());
        settle();
    }

    private void finger(String type, List<Map<String, Double>> points) {
        driver.executeCdpCommand("Input.dispatchTouchEvent", Map.of("type", type, "touchPoints", points));
    }

    /** Drags from an element's middle to a share of its width. */
    public void drag(String selector, double share) {
        WebElement element = find(selector);
        int offset = (int) ((share - 0.5) * element.getSize().getWidth());
        new Actions(driver)
                .clickAndHold(element)
                .moveByOffset(offset, 0)
                .release()
                .perform();
        settle();
    }

    public Object script(String code, Object... arguments) {
        return Objects.requireNonNull(driver.executeScript(code, arguments), code);
    }

    public double number(String expression) {
        return ((Number) script("return Number(" + expression + ")")).doubleValue();
    }

    /** Returns how many of the map's pixels are close to one of the page's colours, such as {@code warn}. */
    public long pixelsOf(String colour) {
        return (Long) script("""
                const hex = getComputedStyle(document.body).getPropertyValue(`--${arguments[0]}`);
                const wanted = hex.match(/\\w\\w/g).map((digits) => parseInt(digits, 16));
                const map = document.getElementById("map");
                const copy = new OffscreenCanvas(map.width, map.height).getContext("2d");
                copy.drawImage(map, 0, 0);
                const bytes = copy.getImageData(0, 0, map.width, map.height).data;
                let count = 0;
                for (let at = 0; at < bytes.length; at += 4) {
                  if (bytes[at + 3] > 40 && wanted.every((part, index) => Math.abs(bytes[at + index] - part) < 12)) count++;
                }
                return count;
                """, colour);
    }

    /** Returns a digest of the map's pixels. */
    public int picture() {
        return script("return document.getElementById('map').toDataURL()").hashCode();
    }

    /** Waits until the page has drawn what it was asked to. */
    public void settle() {
        driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
    }

    public void await(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime()).as("time left for " + what).isPositive();
            settle();
        }
    }

    /** Returns the script errors and policy violations since the last call. */
    public List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
                .map(LogEntry::getMessage)
                .toList();
    }

    /** Returns the addresses that the page has asked for since the last call, its own included. */
    public List<String> requests() {
        return driver.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> message.contains("\"Network.requestWillBeSent\""))
                .flatMap(message -> URL.matcher(message).results().map(match -> match.group(1)))
                .filter(url -> !url.startsWith("data:"))
                .distinct()
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
