# Four stations at 1200 baud. a cannot hear c, so DSR must find a relay.
#
#        b          b carries the traffic until it loses power;
#      /   \        then DSR notices the break, and finds the way through d.
#     a     c
#      \   /        ./pixstack lab examples/radio-mesh.yaml
#        d          ./pixstack lab examples/radio-mesh.yaml --shell
seed: 1
duration: 10m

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
  - {at: 0s, stop: d} # so that b is the relay in use, whatever the seed
  - {at: 5s, node: a, run: ping c --count 3}
  - {at: 2m, start: d}
  - {at: 4m45s, stop: b}

expect: {delivery-ratio: 85%}
