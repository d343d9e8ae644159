# Four nodes in a row. Each hears only the next.
duration: 5m
field:
  nodes: 4
  line: {spacing: 200m}
  template:
    interfaces:
      radio:
        address: 10.0.0.1/24
        layers:
          - slip: {tcp: "127.0.0.1:7001"}
          - mesh: {number: 1}
traffic:
  - {from: n0, to: n3, size: 64, every: 10s}
expect: {delivery-ratio: 100%, mean-hops: 3}
