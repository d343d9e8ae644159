package io.pixstack.web;

import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A whole request, which holds none of Netty's buffers. */
record Request(HttpMethod method, String path, Map<String, List<String>> query, HttpHeaders headers, String body) {
    static Request of(FullHttpRequest request) {
        try {
            QueryStringDecoder target = new QueryStringDecoder(request.uri());
            return new Request(
                    request.method(),
                    target.rawPath(),
                    target.parameters(),
                    request.headers(),
                    request.content().toString(StandardCharsets.UTF_8));
        } catch (IllegalArgumentException badEscape) {
            throw new Refusal(HttpResponseStatus.BAD_REQUEST, "The address has a broken escape.");
        }
    }

    Optional<String> parameter(String name) {
        return query.getOrDefault(name, List.of()).stream().findFirst();
    }

    /** Returns a header. One that is repeated could be read one way here and another way by a proxy. */
    Optional<String> header(String name) {
        List<String> values = headers.getAll(name);
        if (values.size() > 1) {
            throw new Refusal(HttpResponseStatus.BAD_REQUEST, "The request has more than one " + name + " header.");
        }
        return values.stream().findFirst();
    }

    boolean isRead() {
        return method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
    }

    boolean isForThePage() {
        return isRead() && path.equals("/");
    }
}
