package io.pixstack.web;

import io.pixstack.page.Page;

/** The page that a browser is given. Its parts are resources of this package. */
final class LivePageHTML {
    private LivePageHTML() {}

    static String html() {
        Class<?> here = LivePageHTML.class;
        return new Page("PixStack")
                .withWidgets()
                .with(here, "body.html", "live.css")
                .with(here, "patch.js", "tail.js", "keyboard.js", "words.js", "memory.js", "station.js", "heading.js")
                .with(here, "mesh.js", "places.js", "map.js", "stations.js", "ping.js")
                .with(here, "mail.js", "composer.js", "conversations.js")
                .with(here, "channels.js", "frames.js", "routes.js", "drops.js", "main.js")
                .toServedHTML();
    }
}
