package io.pixstack.web;

import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.UNAUTHORIZED;
import static io.netty.handler.codec.http.HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.regex.Pattern;

/** Admits the operator's requests, and refuses those that another web site makes the operator's browser send. */
final class Guard {
    /** No site can have these names. Any port will do, since a tunnel may begin at another. */
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]{1,5})?");

    private static final Pattern BEARER = Pattern.compile("(?i)^Bearer +");

    private final Optional<String> token;

    Guard(Optional<String> token) {
        this.token = token;
    }

    /** Returns if the request may be answered, and otherwise throws a {@link Refusal}. */
    void check(Request request) {
        String host = request.header("Host").orElse("");
        if (token.isPresent()) {
            // The machine's names cannot all be known. A site that points its own name here still lacks the token.
            checkToken(request, token.get());
        } else if (!LOOPBACK.matcher(host).matches()) {
            throw new Refusal(
                    FORBIDDEN,
                    "This page answers only as localhost or 127.0.0.1. Under another name it needs a token.");
        }
        if (isFromAnotherSite(request, host)) {
            throw new Refusal(FORBIDDEN, "This request came from another site.");
        }
        // A form cannot send this type, and another site's script would first have to ask for leave.
        if (!request.isRead() && !mediaType(request).equalsIgnoreCase("application/json")) {
            throw new Refusal(UNSUPPORTED_MEDIA_TYPE, "The request's Content-Type must be application/json.");
        }
    }

    private static void checkToken(Request request, String wanted) {
        String given = request.parameter("token")
                .or(() -> request.header("Authorization")
                        .map(value -> BEARER.matcher(value).replaceFirst("")))
                .orElse("");
        // This takes a time that depends only on the length of its first argument.
        if (!MessageDigest.isEqual(given.getBytes(StandardCharsets.UTF_8), wanted.getBytes(StandardCharsets.UTF_8))) {
            throw new Refusal(
                    UNAUTHORIZED,
                    "The token is missing or wrong. Open the address that the station printed when it started, with its ?token=.");
        }
    }

    private static boolean isFromAnotherSite(Request request, String host) {
        boolean ownOrigin = request.header("Origin")
                .map(origin -> origin.equalsIgnoreCase("http://" + host) || origin.equalsIgnoreCase("https://" + host))
                .orElse(true);
        String site = request.header("Sec-Fetch-Site").orElse("none");
        // Following a link to the page is harmless: the page does nothing until its user does.
        boolean followsLink = request.isForThePage()
                && request.header("Sec-Fetch-Dest").orElse("").equals("document");
        return !ownOrigin || !(site.equals("same-origin") || site.equals("none") || followsLink);
    }

    private static String mediaType(Request request) {
        return request.header("Content-Type").orElse("").split(";", 2)[0].strip();
    }
}
