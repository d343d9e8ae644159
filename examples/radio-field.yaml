# Twelve copies of one packet-radio station at 1200 bit/s, 12 km apart in a grid of four by three.
# Each hears its neighbours, and gets the next address and callsign.
seed: 1
duration: 1h
field:
  nodes: 12
  template: radio-mesh/a.yaml
  range: 15km
  grid: {columns: 4, spacing: 12km}
traffic:
  - {from: n0, to: n11, size: 64, every: 1m, jitter: 10s}
  - {random-flows: 2, size: 64, every: 2m, jitter: 20s}
expect: {delivery-ratio: 50%}
