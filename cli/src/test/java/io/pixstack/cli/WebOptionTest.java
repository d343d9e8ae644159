package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WebOptionTest {
    private static final String LAB = "../examples/radio-mesh.yaml";

    @Test
    @EnabledOnOs(OS.LINUX)
    void aLabServesItsStationsUntilASignalAndThenWritesItsResults(@TempDir Path folder) throws Exception {
        Path report = folder.resolve("run.html");
        Process lab = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "lab",
                        LAB,
                        "--web=0",
                        "--report=" + report)
                .redirectErrorStream(true)
                .start();
        try (BufferedReader story = lab.inputReader(UTF_8)) {
            assertThat(story.readLine()).contains("at the pace of the real clock, until Ctrl-C");
            URI page = URI.create(story.readLine().replace("The live page is at ", ""));

            assertThat(ask(page, "api/state?station=c", "")).contains("\"id\":\"N0CALL-3\",\"self\":true");
            assertThat(ask(page, "api/ping", "{\"station\": \"b\", \"to\": \"c\"}"))
                    .contains("PING 10.44.0.3 (c)");
            ask(page, "api/power", "{\"station\": \"d\", \"state\": \"off\"}");
            assertThat(ask(page, "api/state?station=d", "")).contains("\"running\":false,\"now\"");
            assertThat(ask(page, "api/ping", "{\"station\": \"d\", \"to\": \"c\"}"))
                    .contains("d is switched off");
            ask(page, "api/power", "{\"station\": \"d\", \"state\": \"on\"}");
            lab.toHandle().destroy();

            assertThat(story.lines().collect(Collectors.joining("\n")))
                    .containsSubsequence("d  * stopped", "d  * started", "Totals after");
            assertThat(lab.waitFor()).isZero();
        } finally {
            lab.destroyForcibly();
        }
        assertThat(report).content(UTF_8).endsWith("</html>\n");
    }

    @Test
    void aLabWithADurationEndsByItselfWithTheResultsOfAnyOtherRun() {
        Invoked paced = Invoked.pixstack("lab", LAB, "--json", "--duration=100ms", "--web=0");

        assertThat(paced.err()).contains("The live page is at http://127.0.0.1:");
        assertThat(paced.out())
                .isEqualTo(Invoked.pixstack("lab", LAB, "--json", "--duration=100ms")
                        .out());
    }

    @Test
    void aTokenThatLastsIsNotPrinted(@TempDir Path folder) throws IOException {
        Path token = folder.resolve("token");

        Invoked run = Invoked.pixstack("lab", LAB, "--duration=1ms", "--web=0", "--web-token-file=" + token);

        assertThat(run.out() + run.err())
                .contains("/?token=TOKEN, with the token in " + token)
                .doesNotContain(Files.readString(token).strip());
    }

    @ParameterizedTest
    @CsvSource({
        "--web=x, -v, --web: 'x' is not a port",
        "--web=0, --shell, give --shell or --web",
        "--web-token-file=t, -v, needs --web"
    })
    void aMistakeIsNamed(String flag, String other, String message) {
        Invoked lab = Invoked.pixstack("lab", LAB, flag, other);

        assertThat(lab.status()).isEqualTo(2);
        assertThat(lab.err()).contains(message);
    }

    private static String ask(URI page, String path, String body) throws IOException {
        HttpURLConnection request =
                (HttpURLConnection) page.resolve(path).toURL().openConnection(Proxy.NO_PROXY);
        if (!body.isEmpty()) {
            request.setRequestProperty("Content-Type", "application/json");
            request.setDoOutput(true);
            request.getOutputStream().write(body.getBytes(UTF_8));
        }
        try (InputStream in = request.getResponseCode() == 200 ? request.getInputStream() : request.getErrorStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
