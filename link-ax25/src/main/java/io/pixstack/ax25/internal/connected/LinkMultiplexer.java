package io.pixstack.ax25.internal.connected;

import io.pixstack.api.ControlTable;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.connected.AX25Link;
import io.pixstack.ax25.connected.ConnectedMode;
import io.pixstack.ax25.connected.ConnectedOptions;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.Addresses;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Connected mode on one interface: where programs make calls, and where frames come in. */
public final class LinkMultiplexer implements ConnectedMode {
    private final LinkSettings settings;
    private final Station station;
    private final PlainChannel channel;
    private final ChannelUsers users;
    private final LinkTable links;
    private final PlainInput plain;
    private @Nullable MeshLinks mesh;

    public LinkMultiplexer(PlainChannel channel, ChannelUsers users, Options options) {
        this.channel = channel;
        this.users = users;
        station = channel.station;
        settings = new LinkSettings(channel.context, station, options);
        links = new LinkTable(settings, options.get(ConnectedOptions.MAX_LINKS));
        plain = new PlainInput(settings, channel, users, links, options.find(ConnectedOptions.ACCEPT_IP));
        users.setNodeLinks(key -> links.find(key) != null, callsign -> links.acceptorOf(callsign) != null);
    }

    public void expose(ControlTable controls) {
        controls.answer(StreamProtocol.QUERY, () -> this)
                .answer(OF_INTERFACE, () -> this)
                .answer(LINKS.rows(), links::rows);
        ConnectedOptions.VERSION.expose(
                controls,
                () -> settings.callsExtended ? "2.2" : "2.0",
                version -> settings.callsExtended = version.equals("2.2"));
    }

    /** Lets links cross a mesh, and returns what takes their packets. */
    public MeshLinks join(Mesh across) {
        mesh = new MeshLinks(settings, channel, users, links, across);
        plain.setMesh(mesh);
        return mesh;
    }

    /** Returns whether a frame is for one of the callsigns here. */
    public boolean isForUs(AX25Header header) {
        return plain.isForUs(header);
    }

    /** Returns whether a frame has the addresses with which one of the links here sends. */
    public boolean isOurs(AX25Header header) {
        return links.find(new LinkKey(header.source(), header.destination())) != null;
    }

    /** Takes a frame that {@link #isForUs}, and has passed its last digipeater. */
    public void receive(AX25Header header, Message frame) {
        plain.receive(header, frame, false);
    }

    /** Learns that a station has sent IP or ARP to this one. */
    public void heardIP(Callsign source) {
        plain.heardIP(source);
    }

    /** Ends every link with DM, because the interface is going down. */
    public void endAll() {
        links.endAll();
    }

    public void close() {
        links.close();
        plain.close();
    }

    @Override
    public String name() {
        return "ax25";
    }

    @Override
    public Callsign address() {
        return station.callsign();
    }

    @Override
    public Callsign endpoint(Address node, int port) {
        if (node instanceof Callsign callsign) {
            return callsign;
        }
        throw new BadInputException("AX.25 connects to callsigns, and " + node + " is none");
    }

    @Override
    public Callsign localEndpoint(int port) {
        return address();
    }

    @Override
    public Callsign parse(String endpoint) {
        return requireStation(Callsign.parse(endpoint));
    }

    @Override
    public ByteStream connect(Callsign local, Callsign remote, StreamHandler handler) {
        return connect(local, remote, List.of(), handler);
    }

    @Override
    public AX25Link connect(Callsign local, Callsign remote, List<Callsign> via, StreamHandler handler) {
        LinkKey key = new LinkKey(requireStation(local), requireStation(remote));
        via.forEach(this::requireStation);
        if (key.local().equals(key.remote())) {
            throw new BadInputException(local + " cannot connect to itself; call from another callsign");
        }
        if (via.size() > AX25Header.MOST_DIGIPEATERS) {
            throw new BadInputException("a path has at most 8 digipeaters; leave some out");
        }
        boolean full = links.isFull();
        LinkStream stream = links.newStream(key);
        stream.setHandler(handler);
        if (links.find(key) != null || users.isHeld(key)) {
            stream.failed(Reason.TOO_MANY, "already has a link with " + local + "; call from another SSID");
        } else if (!station.isEnabled()) {
            stream.failed(
                    Reason.UNREACHABLE,
                    "was not called, because the interface is down; type 'up "
                            + settings.context.scope().interfaceName() + "'");
        } else if (full) {
            stream.failed(Reason.TOO_MANY, "was not called, because max-links is reached");
        } else {
            call(stream, via);
        }
        return stream;
    }

    @Override
    public StreamListener listen(Callsign local, Function<ByteStream, StreamHandler> acceptor) {
        if (!local.equals(address())) {
            throw new BadInputException(local + " is not this station's callsign; listen to " + address());
        }
        return serve(local, acceptor::apply);
    }

    @Override
    public StreamListener serve(Callsign callsign, Function<AX25Link, StreamHandler> acceptor) {
        return links.serve(requireStation(callsign), acceptor);
    }

    private void call(LinkStream stream, List<Callsign> via) {
        LinkKey key = stream.key;
        if (via.isEmpty() && links.isServed(key.remote())) {
            new Call(settings, stream, plain.localPath(key), false).start();
            return;
        }
        Addresses addresses =
                new Addresses(key.remote(), key.local(), via.isEmpty() ? station.via() : List.copyOf(via));
        Call call = new Call(settings, stream, new PlainPath(channel, addresses), links.mayGetLateAnswer(key));
        if (mesh == null || !via.isEmpty()) {
            call.start();
        } else {
            mesh.start(call, key);
        }
    }

    private Callsign requireStation(Callsign callsign) {
        if (!callsign.isUnicast()) {
            throw new BadInputException(callsign + " is not a station's callsign; write one such as N0CALL-1");
        }
        return station.normalize(callsign);
    }
}
