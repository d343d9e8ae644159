package io.pixstack.linkstate.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads and writes what follows an LSA's header. */
final class BodyFormat {
    private static final int LINK_LENGTH = 12;
    private static final int TYPE_2 = 0x80000000;

    private BodyFormat() {}

    /** Returns whether a body's length suits its type. */
    static boolean isSound(int type, byte[] body) {
        return switch (type) {
            case LSAKey.ROUTER -> body.length >= 4 && endOfLinks(body) == body.length;
            case LSAKey.EXTERNAL -> body.length >= 16 && (body.length - 4) % 12 == 0;
            default -> body.length >= 8 && body.length % 4 == 0;
        };
    }

    static LSABody read(int type, byte[] sound) {
        ByteBuffer body = ByteBuffer.wrap(sound);
        int first = body.getInt();
        if (type == LSAKey.ROUTER) {
            List<LSABody.Link> links = new ArrayList<>();
            for (int at = 4; at < sound.length; at = afterLink(sound, at)) {
                links.add(new LSABody.Link(
                        sound[at + 8] & 0xff, body.getInt(at), body.getInt(at + 4), body.getChar(at + 10)));
            }
            return new LSABody.Router(first >>> 24, links);
        }
        if (type == LSAKey.NETWORK) {
            return new LSABody.Network(
                    first,
                    IntStream.range(1, sound.length / 4)
                            .mapToObj(i -> body.getInt(4 * i))
                            .toList());
        }
        int metric = body.getInt();
        return type == LSAKey.EXTERNAL
                ? new LSABody.External(
                        first, (metric & TYPE_2) != 0, metric & LSA.INFINITY, body.getInt(), body.getInt())
                : new LSABody.Summary(first, metric & LSA.INFINITY);
    }

    static byte[] write(LSABody body) {
        IntStream.Builder words = IntStream.builder();
        if (body instanceof LSABody.Router router) {
            words.add(router.flags() << 24 | router.links().size());
            router.links().forEach(link -> words.add(link.id()).add(link.data()).add(link.type() << 24 | link.cost()));
        } else if (body instanceof LSABody.Network network) {
            words.add(network.mask());
            network.routers().forEach(words::add);
        } else if (body instanceof LSABody.Summary summary) {
            words.add(summary.mask()).add(summary.cost());
        } else if (body instanceof LSABody.External external) {
            words.add(external.mask())
                    .add((external.type2() ? TYPE_2 : 0) | external.cost())
                    .add(external.forwardTo())
                    .add(external.tag());
        }
        int[] all = words.build().toArray();
        ByteBuffer bytes = ByteBuffer.allocate(4 * all.length);
        bytes.asIntBuffer().put(all);
        return bytes.array();
    }

    private static int endOfLinks(byte[] body) {
        int at = 4;
        for (int left = (body[2] & 0xff) << 8 | (body[3] & 0xff); left > 0; left--) {
            if (at + LINK_LENGTH > body.length) {
                return -1;
            }
            at = afterLink(body, at);
        }
        return at;
    }

    private static int afterLink(byte[] body, int at) {
        return at + LINK_LENGTH + 4 * (body[at + 9] & 0xff);
    }
}
