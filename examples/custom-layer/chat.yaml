# b is on a radio channel with a, and on an Ethernet with c.
duration: 1m
nodes:
  a:
    interfaces:
      radio: {layers: [kiss: {tcp: "127.0.0.1:8001"}, ax25: {callsign: N0AAA}]}
    protocols: [chat]
  b:
    interfaces:
      radio: {layers: [kiss: {tcp: "127.0.0.1:8001"}, ax25: {callsign: N0BBB}]}
      lan: {layers: [ethernet: {device: eth0}]}
    protocols: [chat]
  c:
    interfaces:
      lan: {layers: [ethernet: {device: eth0}]}
    protocols: [chat]
links: [[a, "b:radio"], ["b:lan", c]]
events:
  - {at: 1s, node: b, run: say good morning, expect: success}
