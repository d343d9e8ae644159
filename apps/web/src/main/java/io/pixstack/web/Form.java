package io.pixstack.web;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.util.Text;
import io.pixstack.node.file.JSON;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The fields of a POST, in forms that cannot change the meaning of the command line that they become part of. */
final class Form {
    /** It has nothing at which the console would split it, and does not begin as a flag does. */
    private static final Pattern WORD = Pattern.compile("(?!-)[^\\s\\p{Z}\\p{C}]{1,128}");

    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,19}");

    private final Map<String, String> fields = new HashMap<>();

    Form(String json) {
        if (!(JSON.parse(json, "the request") instanceof ConfigValue.Mapping object)) {
            throw new Refusal(BAD_REQUEST, "The request must be a JSON object.");
        }
        for (ConfigValue.Entry entry : object.entries()) {
            if (!(entry.value() instanceof ConfigValue.Scalar value)
                    || fields.put(entry.key().text(), value.text()) != null) {
                throw new Refusal(BAD_REQUEST, Text.quote(entry.key().text()) + " must be one string.");
            }
        }
    }

    Optional<String> find(String name) {
        return Optional.ofNullable(fields.get(name));
    }

    String text(String name) {
        return find(name)
                .filter(text -> !text.isBlank())
                .orElseThrow(() -> new Refusal(BAD_REQUEST, "Fill in " + Text.quote(name) + "."));
    }

    String addressee() {
        return matching("to", WORD, "a callsign, a name or an address");
    }

    /** Returns a message's number. The commands take other words too, such as that for a whole box. */
    String id() {
        return matching("id", NUMBER, "a message's id");
    }

    String choice(String name, String... choices) {
        String chosen = text(name);
        if (!List.of(choices).contains(chosen)) {
            throw new Refusal(BAD_REQUEST, Text.quote(name) + " must be " + String.join(" or ", choices) + ".");
        }
        return chosen;
    }

    private String matching(String name, Pattern form, String meaning) {
        String word = text(name).strip();
        if (!form.matcher(word).matches()) {
            throw new Refusal(BAD_REQUEST, Text.quote(word) + " is not " + meaning + ".");
        }
        return word;
    }
}
