package io.pixstack.web;

/** The page that a browser is given. */
final class LivePageHTML {
    private LivePageHTML() {}

    static String html() {
        return "<!DOCTYPE html><title>PixStack</title><p>The station's state is at <a href=\"api/state\">api/state</a>.";
    }
}
