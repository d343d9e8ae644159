package io.pixstack.web;

import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import io.netty.handler.codec.http.HttpMethod;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What each address of the page means. There is no way to the console but these few commands. */
final class Site {
    private final Guard guard;
    private volatile @Nullable Stations stations;
    private @Nullable Response page;

    Site(Guard guard) {
        this.guard = guard;
    }

    Guard guard() {
        return guard;
    }

    /** Begins to answer for these stations. Any thread may call this. */
    void open(Stations shown) {
        stations = shown;
    }

    /** Answers a request that the guard has admitted. It throws a {@link Refusal}, or fails with one. */
    CompletableFuture<Response> answer(Request request) {
        if (request.isForThePage()) {
            return CompletableFuture.completedFuture(page());
        }
        if (request.isRead() && request.path().equals("/api/state")) {
            return stations()
                    .feed(request.parameter("station"))
                    .since(request.parameter("cursor").orElse(""));
        }
        Function<Form, CompletableFuture<List<String>>> action = action(request.path());
        if (!request.method().equals(HttpMethod.POST)) {
            throw new Refusal(METHOD_NOT_ALLOWED, "This address takes only POST.");
        }
        return action.apply(new Form(request.body()))
                .thenApply(lines -> Response.json(List.of(JSONValues.encode(JSONValues.object("lines", lines)))));
    }

    private Function<Form, CompletableFuture<List<String>>> action(String path) {
        return switch (path) {
            case "/api/ping" ->
                form -> {
                    String to = form.addressee();
                    return stations().act(form.find("station"), desk -> desk.ping(to));
                };
            case "/api/message" ->
                form -> {
                    String to = form.addressee();
                    String text = form.text("text");
                    return stations().act(form.find("station"), desk -> desk.send(to, text));
                };
            case "/api/cancel" ->
                form -> {
                    String id = form.id();
                    return stations().act(form.find("station"), desk -> desk.cancel(id));
                };
            case "/api/delete" ->
                form -> {
                    String id = form.id();
                    return stations().act(form.find("station"), desk -> desk.delete(id));
                };
            case "/api/power" ->
                form -> stations()
                        .setPower(
                                form.find("station"),
                                form.choice("state", "on", "off").equals("on"));
            default -> throw new Refusal(NOT_FOUND, "There is nothing at this address.");
        };
    }

    private Stations stations() {
        Stations shown = stations;
        if (shown == null) {
            throw new Refusal(SERVICE_UNAVAILABLE, "The station is starting.");
        }
        return shown;
    }

    private Response page() {
        if (page == null) {
            String html = LivePageHTML.html();
            page = new Response(
                    OK, "text/html; charset=utf-8", policyOf(html), List.of(html.getBytes(StandardCharsets.UTF_8)));
        }
        return page;
    }

    /** Repeats the page's own policy as a header, which is the only place where framing can be forbidden. */
    private static String policyOf(String html) {
        Matcher own = Pattern.compile("http-equiv=\"Content-Security-Policy\" content=\"([^\"]*)\"")
                .matcher(html);
        return own.find() ? own.group(1) + "; frame-ancestors 'none'" : Response.NOTHING_ALLOWED;
    }
}
