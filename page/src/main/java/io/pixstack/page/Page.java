package io.pixstack.page;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;

/**
 * Assembles a page that needs no other file, in PixStack's look. Its policy lets only its own style and script run, and
 * forbids {@code style} attributes. The shared styles and scripts serve PixStack's own pages: unlike these methods,
 * they may change in any release.
 */
public final class Page {
    /** Writes one JSON value. */
    @FunctionalInterface
    public interface Data {
        void writeTo(JsonGenerator json) throws IOException;
    }

    private static final String TEMPLATE = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; \
            form-action 'none'; img-src data:; connect-src '%s'; style-src '%s'; script-src '%s'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>%s</title>
            <style>%s</style>
            </head>
            <body>
            <noscript><p class="note">This page needs JavaScript, but no Internet.</p></noscript>
            %s
            <script>%s</script>
            </body>
            </html>
            """;

    private final String title;
    private final StringBuilder style = new StringBuilder(resource(Page.class, "page.css"));
    private final StringBuilder script = new StringBuilder(resource(Page.class, "page.js"));
    private final StringBuilder body = new StringBuilder();

    public Page(String title) {
        this.title = title;
    }

    /** Adds the shared styles and scripts for formats, the layout of a graph, plots and counts. */
    public Page withWidgets() {
        return with(Page.class, "widgets.css", "format.js", "layout.js", "plot.js", "counts.js");
    }

    /** Adds resources of a class's package, each by its ending: {@code .css}, {@code .js} or {@code .html}. */
    public Page with(Class<?> owner, String... resources) {
        for (String name : resources) {
            StringBuilder part = name.endsWith(".css") ? style : name.endsWith(".js") ? script : body;
            part.append('\n').append(resource(owner, name));
        }
        return this;
    }

    /** Adds to the body. The caller has passed users' text through {@link #escape}. */
    public Page withMarkup(String html) {
        body.append(html);
        return this;
    }

    /**
     * Writes a page that may make no request, in UTF-8, and leaves the stream open. Users' text belongs in the data,
     * which is the text of the element {@code data}.
     */
    public void writeTo(OutputStream out, Data data) throws IOException {
        String markup = body + "\n<script type=\"application/json\" id=\"data\">" + embedded(data) + "</script>";
        out.write(html("none", markup).getBytes(StandardCharsets.UTF_8));
        out.flush();
    }

    /** Returns a page for a server to send. Its scripts may make requests to that server, and to no other. */
    public String toServedHTML() {
        return html("self", body.toString());
    }

    private String html(String reach, String markup) {
        String css = style.toString();
        String code = script.toString();
        return TEMPLATE.formatted(reach, hash(css), hash(code), escape(title), css, markup, code);
    }

    /** Returns text as it must be written in an element or a quoted attribute. */
    public static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    private static String embedded(Data data) throws IOException {
        StringWriter text = new StringWriter();
        JsonFactory factory = JsonFactory.builder()
                .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER) // The JDKs differ in how they print a double.
                .build();
        try (JsonGenerator json = factory.createGenerator(text)) {
            data.writeTo(json);
        }
        // Only '<' can end a script element or open a comment in it, and JSON has that character only in strings.
        return text.toString().replace("<", "\\u003C");
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return "sha256-" + Base64.getEncoder().encodeToString(digest);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    private static String resource(Class<?> owner, String name) {
        try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
            // A browser turns CR LF into LF before it checks a hash.
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
