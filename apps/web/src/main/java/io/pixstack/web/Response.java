package io.pixstack.web;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * An answer.
 *
 * @param policy its Content-Security-Policy
 * @param body its pieces, which many answers may share, so that a browser that reads slowly holds no copy
 */
record Response(HttpResponseStatus status, String contentType, String policy, List<byte[]> body) {
    static final String NOTHING_ALLOWED =
            "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static final String JSON_TYPE = "application/json";

    static Response json(List<byte[]> body) {
        return new Response(HttpResponseStatus.OK, JSON_TYPE, NOTHING_ALLOWED, body);
    }

    static Response of(Refusal refusal) {
        byte[] body = JSONValues.encode(JSONValues.object("error", refusal.getMessage()));
        return new Response(refusal.status(), JSON_TYPE, NOTHING_ALLOWED, List.of(body));
    }

    /** Returns a refusal for a person who has typed an address. */
    static Response inPlainText(Refusal refusal) {
        byte[] body = (refusal.getMessage() + "\n").getBytes(StandardCharsets.UTF_8);
        return new Response(refusal.status(), "text/plain; charset=utf-8", NOTHING_ALLOWED, List.of(body));
    }

    FullHttpResponse toHTTP() {
        ByteBuf content = Unpooled.wrappedBuffer(body.toArray(byte[][]::new));
        FullHttpResponse response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, content);
        response.headers()
                .set("Content-Type", contentType)
                .setInt("Content-Length", content.readableBytes())
                .set("Cache-Control", "no-store")
                .set("Content-Security-Policy", policy)
                .set("Cross-Origin-Opener-Policy", "same-origin")
                .set("Cross-Origin-Resource-Policy", "same-origin")
                .set("Referrer-Policy", "no-referrer")
                .set("X-Content-Type-Options", "nosniff")
                .set("X-Frame-Options", "DENY");
        if (status.equals(HttpResponseStatus.UNAUTHORIZED)) {
            response.headers().set("WWW-Authenticate", "Bearer");
        } else if (status.equals(HttpResponseStatus.METHOD_NOT_ALLOWED)) {
            response.headers().set("Allow", "POST");
        }
        return response;
    }
}
