# Two nodes at the ends of a serial line.
duration: 1m
nodes:
  a:
    interfaces:
      line: {address: 10.0.0.1/30, layers: [slip: {tcp: "127.0.0.1:7001"}]}
  b:
    interfaces:
      line: {address: 10.0.0.2/30, layers: [slip: {tcp: "127.0.0.1:7002"}]}
links: [[a, b]]
events:
  - {at: 1s, node: a, run: ping b --count 1, expect: success}
