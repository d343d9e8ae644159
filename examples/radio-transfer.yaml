# A file crosses the mesh of radio-mesh.yaml over TCP at 1200 baud, and outlives its relay.
#
#        b          Only b relays at first. It loses power in mid-transfer, just after d has
#      /   \        come on the air. Later, c sends three requests to a.
#     a     c
#      \   /        ./pixstack lab examples/radio-transfer.yaml --report transfer.html
#        d
seed: 1
duration: 30m

nodes:
  a: radio-mesh/a.yaml
  b: radio-mesh/b.yaml
  c: radio-mesh/c.yaml
  d: radio-mesh/d.yaml

links: [[a, b], [b, c], [a, d], [d, c]]

traffic:
  - {from: a, to: c, over: tcp, bytes: 20480}
  - {from: c, to: a, over: tcp, request: 40, response: 400, count: 3, pause: 30s, start: 20m}

events:
  - {at: 0s, stop: d}
  - {at: 3m, start: d}
  - {at: 4m, stop: b}

expect: {completion: 12m}
