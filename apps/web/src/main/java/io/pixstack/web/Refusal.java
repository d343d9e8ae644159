package io.pixstack.web;

import io.netty.handler.codec.http.HttpResponseStatus;

/** A request that is not carried out, with a sentence for the user. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;

    Refusal(HttpResponseStatus status, String sentence) {
        super(sentence, null, false, false);
        this.status = status.code();
    }

    HttpResponseStatus status() {
        return HttpResponseStatus.valueOf(status);
    }
}
