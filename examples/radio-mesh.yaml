# Four stations at 1200 baud. a cannot hear c, so DSR must find a relay.
#
#        b          Each relay in turn loses power. If it was carrying the traffic,
#      /   \        DSR notices the break and finds the way through the other.
#     a     c
#      \   /        ./pixstack lab examples/radio-mesh.yaml
#        d          ./pixstack lab examples/radio-mesh.yaml --shell
seed: 1
duration: 20m

nodes:
  a: radio-mesh/a.yaml
  b: radio-mesh/b.yaml
  c: radio-mesh/c.yaml
  d: radio-mesh/d.yaml

links: # who hears whom
  - endpoints: ["a:radio", "b:radio"]
  - endpoints: ["b:radio", "c:radio"]
  - endpoints: ["a:radio", "d:radio"]
  - endpoints: ["d:radio", "c:radio"]

traffic:
  - {from: a, to: c, size: 64, every: 30s, start: 1m}

events:
  - {at: 5s, node: a, run: ping c --count 3}
  - {at: 10m, stop: d}
  - {at: 14m, start: d}
  - {at: 15m, stop: b}

expect: {delivery-ratio: 90%}
