package io.pixstack.web;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.INTERNAL_SERVER_ERROR;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.MemoryShortage;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One connection. It has one request at a time, and a deadline at every step. */
final class Client extends SimpleChannelInboundHandler<FullHttpRequest> {
    static final int LONGEST_BODY = 16 << 10;
    static final int MOST_UNADMITTED_BYTES = 1 << 20;

    /** How long a stranger has for making a request that is admitted. */
    static final Duration FIRST_REQUEST = Duration.ofSeconds(10);

    /** How long a browser has for reading an answer and making its next request. */
    static final Duration NEXT_REQUEST = Duration.ofSeconds(60);

    static final Duration ANSWER = Duration.ofSeconds(10);

    private static final int LONGEST_FIRST_LINE = 2 << 10;

    /** Browsers send the cookies of every other program on localhost. */
    private static final int LONGEST_HEADERS = 32 << 10;

    /** Closes a connection that sends far more than any request needs. */
    private final class Meter extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object bytes) {
            unadmittedBytes += ((ByteBuf) bytes).readableBytes();
            context.fireChannelRead(bytes);
            if (unadmittedBytes > MOST_UNADMITTED_BYTES) {
                close();
            }
        }
    }

    private final class Aggregator extends HttpObjectAggregator {
        Aggregator() {
            super(LONGEST_BODY);
        }

        /** Netty would answer each Expect header by itself, out of turn and without bound. No browser sends one. */
        @Override
        protected @Nullable Object newContinueResponse(HttpMessage start, int longest, ChannelPipeline pipeline) {
            return null;
        }

        /** The rest is read and thrown away, since closing would lose the answer too. */
        @Override
        protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage start) {
            if (begin(true)) {
                refuse(Response.of(new Refusal(REQUEST_ENTITY_TOO_LARGE, "That is far too long.")));
            }
        }
    }

    private final Channel channel;
    private final Clients clients;
    private final Site site;
    private Future<?> deadline;
    private long unadmittedBytes;
    private boolean answering;
    private boolean keepAlive;

    private Client(Channel channel, Clients clients, Site site) {
        this.channel = channel;
        this.clients = clients;
        this.site = site;
        deadline = after(FIRST_REQUEST, this::close);
    }

    static void attach(Channel channel, Clients clients, Site site) {
        Client client = new Client(channel, clients, site);
        channel.pipeline()
                .addLast(client.new Meter())
                .addLast(new HttpServerCodec(LONGEST_FIRST_LINE, LONGEST_HEADERS, LONGEST_BODY))
                .addLast(client.new Aggregator())
                .addLast(client);
        clients.connected(client);
    }

    void close() {
        var unused = channel.close();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest message) {
        boolean whole = message.decoderResult().isSuccess();
        if (!begin(whole && HttpUtil.isKeepAlive(message))) {
            return;
        }
        Request request = null;
        try {
            if (!whole) {
                throw new Refusal(BAD_REQUEST, "This is not HTTP, or its headers are too long.");
            }
            request = Request.of(message);
            site.guard().check(request);
            admit(request);
        } catch (Refusal refusal) {
            refuse(request != null && request.isForThePage() ? Response.inPlainText(refusal) : Response.of(refusal));
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        deadline.cancel(false);
        clients.closed(this);
    }

    /** A browser that goes away is no news. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        MemoryShortage.escalate(failure);
        close();
    }

    /** Returns whether a request can be taken. One that did not wait for the answer before it ends the connection. */
    private boolean begin(boolean wantsMore) {
        boolean free = !answering;
        keepAlive = free && wantsMore;
        answering = true;
        channel.config().setAutoRead(false);
        return free;
    }

    private void refuse(Response response) {
        clients.takeTurn(this, () -> send(response));
    }

    private void admit(Request request) {
        clients.admitted(this);
        unadmittedBytes = 0;
        CompletableFuture<Response> answer = new CompletableFuture<>();
        Runnable giveUp = () -> answer.completeExceptionally(new Refusal(
                SERVICE_UNAVAILABLE,
                "The station is too busy to answer." + (request.isRead() ? "" : " It may still do what you asked.")));
        deadline.cancel(false);
        deadline = after(ANSWER, giveUp);
        var unused = answer.exceptionally(Client::explain).thenAccept(response -> {
            if (channel.isActive()) {
                deadline.cancel(false);
                deadline = after(NEXT_REQUEST, this::close);
                send(response);
            }
        });
        clients.takeTurn(this, () -> {
            var unusedToo = CompletableFuture.completedFuture(request)
                    .thenCompose(site::answer)
                    .exceptionally(Client::explain)
                    .thenAcceptAsync(answer::complete, channel.eventLoop());
        });
    }

    private static Response explain(Throwable wrapped) {
        Throwable failure =
                wrapped instanceof CompletionException && wrapped.getCause() != null ? wrapped.getCause() : wrapped;
        if (failure instanceof Refusal refusal) {
            return Response.of(refusal);
        }
        if (failure instanceof BadInputException bad) {
            return Response.of(new Refusal(BAD_REQUEST, String.valueOf(bad.getMessage())));
        }
        MemoryShortage.escalate(failure);
        return Response.of(new Refusal(INTERNAL_SERVER_ERROR, "This is a bug in pixstack or in a plug-in: " + failure));
    }

    private void send(Response response) {
        FullHttpResponse message = response.toHTTP();
        HttpUtil.setKeepAlive(message, keepAlive);
        var unused = channel.writeAndFlush(message).addListener(written -> {
            if (written.isSuccess() && keepAlive) {
                answering = false;
                channel.config().setAutoRead(true);
            } else {
                close();
            }
        });
    }

    private Future<?> after(Duration delay, Runnable task) {
        return channel.eventLoop().schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
    }
}
