package io.pixstack.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.file.OwnerOnly;
import io.pixstack.node.LiveStack;
import io.pixstack.node.file.JSON;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server, over sockets on loopback, in front of a live node. */
@Timeout(60)
class LivePageTest {
    private static final String OWN = "Host: localhost:8080\n";
    private static final String JSON = "Content-Type: application/json\n";
    private static final String MESSAGE = "{\"to\": \"N0CALL-2\", \"text\": \"hello\"}";

    private final ToyStation toy = new ToyStation();
    private final LiveStack live = LiveStack.start(toy.spec(), toy.plugins(), line -> {});
    private LivePage page = show(LivePage.listen("0"));

    @AfterEach
    void stop() {
        page.close();
        live.close();
    }

    @Test
    void itListensOnLoopbackAndNeedsNoTokenThere() throws IOException {
        assertThat(page.url().toString()).matches("http://127\\.0\\.0\\.1:[0-9]+/");
        assertThat(ask("GET /api/state", OWN, ""))
                .startsWith("HTTP/1.1 200")
                .contains("\"station\":\"hilltop\"", "\"lab\":null", "\"power\":false");
    }

    @ParameterizedTest
    @ValueSource(strings = {"GET /", "GET /api/state", "GET /nothing", "OPTIONS /api/message"})
    void noAnswerCanBeFramedCachedSniffedOrSharedWithAnotherSite(String request) throws IOException {
        assertThat(ask(request, OWN, ""))
                .containsPattern("Content-Security-Policy: default-src 'none'.*frame-ancestors 'none'")
                .contains("X-Frame-Options: DENY", "X-Content-Type-Options: nosniff", "Cache-Control: no-store")
                .contains("Referrer-Policy: no-referrer", "Cross-Origin-Resource-Policy: same-origin")
                .doesNotContainIgnoringCase("Access-Control-");
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "LOCALHOST:9999", "127.0.0.1:2222", "[::1]:8080"})
    void aTunnelMayBeginAtAnyPortOfLoopback(String host) throws IOException {
        String headers = "Host: " + host + "\nOrigin: http://" + host + "\nSec-Fetch-Site: same-origin\n" + JSON;

        assertThat(ask("POST /api/message", headers, MESSAGE)).startsWith("HTTP/1.1 200");
        assertThat(toy.commands).containsExactly("msg|N0CALL-2|hello");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "Host: other.example:8080\n",
                "Host: localhost.other.example\n",
                "Host: 127.0.0.1.other.example\n",
                "Host: other.example\nOrigin: http://other.example\nSec-Fetch-Site: same-origin\n",
                OWN + "Host: other.example\n",
                OWN + "Origin: http://other.example\n",
                OWN + "Origin: http://localhost:3000\n",
                OWN + "Origin: null\n",
                OWN + "Sec-Fetch-Site: cross-site\n",
                OWN + "Sec-Fetch-Site: same-site\n",
                OWN + "Sec-Fetch-Site: cross-site\nSec-Fetch-Dest: document\n"
            })
    void anotherSiteOrHostCanNeitherReadNorTransmit(String headers) throws IOException {
        assertThat(ask("GET /api/state", headers, ""))
                .matches("(?s)HTTP/1.1 40[03].*")
                .doesNotContain("hilltop");
        assertThat(ask("POST /api/message", headers + JSON, MESSAGE)).matches("(?s)HTTP/1.1 40[03].*");
        assertThat(toy.commands).isEmpty();
    }

    @Test
    void aLinkFromAnotherSiteOpensThePageButAFrameDoesNot() throws IOException {
        String linked = OWN + "Sec-Fetch-Site: cross-site\nSec-Fetch-Dest: ";

        assertThat(ask("GET /", linked + "document\n", "")).startsWith("HTTP/1.1 200");
        assertThat(ask("GET /", linked + "iframe\n", "")).startsWith("HTTP/1.1 403");
    }

    @Test
    void neitherAFormNorAGetTransmits() throws IOException {
        assertThat(ask("POST /api/message", OWN + "Content-Type: text/plain; application/json\n", MESSAGE))
                .startsWith("HTTP/1.1 415");
        assertThat(ask("POST /api/message", OWN, MESSAGE)).startsWith("HTTP/1.1 415");
        assertThat(ask("GET /api/message?to=N0CALL-2&text=hello", OWN + JSON, MESSAGE))
                .startsWith("HTTP/1.1 405")
                .contains("Allow: POST");
        assertThat(toy.commands).isEmpty();
    }

    @Test
    void aTokenIsDemandedOfEveryRequestAndLastsInItsFile(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("token");
        page.close();
        page = show(LivePage.listen("0", file));
        String token = Files.readString(file).strip();
        String named = "Host: hilltop.example\n";
        String bearer = named + "Authorization: Bearer " + token + "\n";

        assertThat(page.url()).hasQuery("token=" + token);
        for (String wrong : List.of("", "?token=", "?token=" + token.substring(1), "?token=" + token + "0")) {
            assertThat(ask("GET /" + wrong, OWN, "")).startsWith("HTTP/1.1 401").doesNotContain(token);
            assertThat(ask("GET /api/state" + wrong, OWN, "")).startsWith("HTTP/1.1 401");
            assertThat(ask("POST /api/message" + wrong, OWN + JSON, MESSAGE)).startsWith("HTTP/1.1 401");
        }
        assertThat(ask("POST /api/message", bearer + JSON + "Origin: http://other.example\n", MESSAGE))
                .startsWith("HTTP/1.1 403");
        assertThat(toy.commands).isEmpty();
        assertThat(ask("GET /?token=" + token, named, "")).startsWith("HTTP/1.1 200");
        assertThat(ask("POST /api/message", bearer + JSON, MESSAGE)).startsWith("HTTP/1.1 200");
        assertThat(Tokens.keptIn(file)).isEqualTo(token);
        if (OwnerOnly.isPossible(file)) {
            assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }
    }

    @Test
    void beyondLoopbackEachStartHasANewToken() {
        for (String where : List.of("0.0.0.0:80", "[::]:80", "192.0.2.1:80")) {
            InetSocketAddress address = ListenAddress.parse(where);
            assertThat(Tokens.neededAt(address).orElseThrow())
                    .hasSize(32)
                    .isNotEqualTo(Tokens.neededAt(address).orElseThrow());
        }
        assertThat(Tokens.neededAt(ListenAddress.parse("[::1]:80"))).isEmpty();
    }

    @Test
    void aWeakTokenABadAddressAndABusyPortAreRefused(@TempDir Path folder) throws IOException {
        Path weak = Files.writeString(folder.resolve("token"), "secret\n");

        assertThatThrownBy(() -> LivePage.listen("0", weak))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("16 to 256")
                .hasMessageNotContaining("secret");
        assertThatThrownBy(() -> LivePage.listen("0", folder.resolve("absent/token")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("cannot make");
        for (String bad : List.of("", "web", "65536", ":80", "http://localhost:80")) {
            assertThatThrownBy(() -> LivePage.listen(bad)).hasMessageContaining("write it as in 8080");
        }
        assertThatThrownBy(() -> LivePage.listen(Integer.toString(page.url().getPort())))
                .isInstanceOf(DeviceException.class)
                .hasMessageContaining("choose another port");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--wait",
                " --count",
                "a --count 9999",
                "a\\ndown-all x",
                "a\\u00a0b",
                "a\\u2028b",
                "a\\u0000",
                ""
            })
    void noFieldBecomesAFlagOrAnotherCommand(String word) throws IOException {
        String body = "{\"to\": \"%s\", \"id\": \"%s\", \"text\": \"x\"}".formatted(word, word);
        for (String action : List.of("ping", "message", "cancel", "delete")) {
            assertThat(post(action, body)).startsWith("HTTP/1.1 400");
        }
        assertThat(toy.commands).isEmpty();
    }

    @Test
    void deletingTakesOneMessageAndNeverABox() throws IOException {
        assertThat(post("delete", "{\"id\": \"inbox\"}")).startsWith("HTTP/1.1 400");
        assertThat(toy.commands).isEmpty();
    }

    @Test
    void aMessagesTextStaysText() throws IOException {
        post("message", "{\"to\": \"all\", \"text\": \"--wait \\u00e9\\ndown-all x\"}");
        post("cancel", "{\"id\": \"7\"}");
        post("delete", "{\"id\": 8}");

        assertThat(toy.commands).containsExactly("msg|all|--wait \u00e9\ndown-all x", "msg-cancel|7|", "msg-delete|8|");
    }

    @Test
    void aRefusalIsPassedOnInItsOwnWords() throws IOException {
        assertThat(post("ping", "{\"to\": \"nobody\"}"))
                .startsWith("HTTP/1.1 400")
                .contains("nobody is no station");
        assertThat(post("message", "{\"to\": \"full\", \"text\": \"x\"}"))
                .startsWith("HTTP/1.1 400")
                .contains("The outbox is full.");
        assertThat(post("ping", "{\"to\": \"a\", \"station\": \"valley\"}")).startsWith("HTTP/1.1 404");
        assertThat(post("power", "{\"state\": \"off\"}")).startsWith("HTTP/1.1 404");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "null", "{", "{\"to\": [\"a\"]}", "{\"to\": \"a\", \"to\": \"b\"}", "{} {}"})
    void aBodyThatIsNoFlatObjectIsRefused(String body) throws IOException {
        assertThat(post("ping", body)).startsWith("HTTP/1.1 400").contains("{\"error\":");
    }

    @Test
    void aBrokenRequestIsRefused() throws IOException {
        assertThat(ask("GET /api/state?station=%zz", OWN, "")).startsWith("HTTP/1.1 400");
        assertThat(ask("GET", "no colon\n", "")).startsWith("HTTP/1.1 400");
    }

    private LivePage show(LivePage listening) {
        listening.show(live);
        live.call(stack -> true).join();
        return listening;
    }

    private String post(String action, String body) throws IOException {
        return ask("POST /api/" + action, OWN + JSON, body);
    }

    private String ask(String request, String headers, String body) throws IOException {
        try (Socket socket = new Socket(page.url().getHost(), page.url().getPort())) {
            String head =
                    request + " HTTP/1.1\n" + headers + "Connection: close\nContent-Length: " + body.length() + "\n\n";
            socket.getOutputStream().write((head.replace("\n", "\r\n") + body).getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
