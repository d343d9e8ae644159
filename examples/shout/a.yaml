# The client's node. Its link is a UDP socket on loopback, which a lab simulates.
interfaces:
  line:
    address: 10.0.0.1/24
    layers:
      - udp: {listen: "127.0.0.1:5701", neighbors: {10.0.0.2: "127.0.0.1:5702"}}
