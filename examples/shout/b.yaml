# The server's node.
interfaces:
  line:
    address: 10.0.0.2/24
    layers:
      - udp: {listen: "127.0.0.1:5702", neighbors: {10.0.0.1: "127.0.0.1:5701"}}
