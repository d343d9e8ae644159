# A link that loses one frame in five. With "copies: 1" the expectation fails.
duration: 10m

nodes:
  a:
    interfaces:
      lan:
        address: 10.0.0.1/24
        layers:
          - ethernet: {device: eth0}
          - repeat: {copies: 3}
  b:
    interfaces:
      lan:
        address: 10.0.0.2/24
        layers:
          - ethernet: {device: eth0}
          - repeat: {copies: 3}

links:
  - {endpoints: [a, b], loss: 20%}

traffic:
  - {from: a, to: b, size: 64, every: 1s}

expect: {delivery-ratio: 97%, duplicates: 0}
