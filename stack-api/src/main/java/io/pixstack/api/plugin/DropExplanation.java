package io.pixstack.api.plugin;

import java.util.ArrayList;
import java.util.List;

/** Tells an operator what one of a layer's drop reasons means. {@link Provider#drops} lists them. */
public final class DropExplanation {
    /** Whether a healthy network has such drops. */
    public enum Normal {
        /** They point to a fault, a wrong setting or an overload. */
        NO,
        /** A few come with starts, stops and changes of route, or in a case that the text names. */
        SOMETIMES,
        /** They are part of normal working. */
        YES
    }

    private final String layer;
    private final String reason;
    private final Normal normal;
    private final String text;

    private DropExplanation(String layer, String reason, Normal normal, String text) {
        this.layer = layer;
        this.reason = reason;
        this.normal = normal;
        this.text = text;
    }

    /** Starts a list for the layer that has this name in {@code Context.forLayer}. */
    public static Builder forLayer(String layer) {
        return new Builder(layer);
    }

    public String layer() {
        return layer;
    }

    /** Returns the name that the layer gives to {@code Context.dropReason}, such as {@code stale}. */
    public String reason() {
        return reason;
    }

    /** Returns the name that traces and a lab's results use, such as {@code dsr.stale}. */
    public String qualifiedName() {
        return layer + "." + reason;
    }

    public Normal normal() {
        return normal;
    }

    /** Returns what happened to the packet and, if there is one, the cure, in whole sentences. */
    public String text() {
        return text;
    }

    /** Collects explanations in the order in which help shows them. */
    public static final class Builder {
        private final List<DropExplanation> all = new ArrayList<>();
        private String layer;

        private Builder(String layer) {
            this.layer = layer;
        }

        /** Goes on with another layer that the same provider brings. */
        public Builder forLayer(String next) {
            layer = next;
            return this;
        }

        public Builder add(String reason, Normal normal, String text) {
            all.add(new DropExplanation(layer, reason, normal, text));
            return this;
        }

        /**
         * Adds reasons that mean the same in every layer, with their usual explanations.
         *
         * @param reasons any of {@code bad-checksum}, {@code closed}, {@code disabled}, {@code malformed}, {@code
         *     no-receiver}, {@code other-station}, {@code own-source}, {@code replay}, {@code send-queue-full}, {@code
         *     socket-error}, {@code too-long}, {@code too-many-neighbors}, {@code truncated}, {@code unknown-host} and
         *     {@code unknown-sender}
         * @throws IllegalArgumentException for any other
         */
        public Builder common(String... reasons) {
            for (String reason : reasons) {
                all.add(CommonDrops.find(reason).in(layer));
            }
            return this;
        }

        public List<DropExplanation> build() {
            return List.copyOf(all);
        }
    }

    private DropExplanation in(String otherLayer) {
        return new DropExplanation(otherLayer, reason, normal, text);
    }
}
