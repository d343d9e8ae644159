# Twenty-four vehicles wander between two fixed stations that are too far apart to hear each other.
# All run DSR on 802.11. To watch the routes break and heal:
#   ./pixstack lab examples/moving-mesh.yaml --report mesh.html
seed: 1
duration: 2m
field:
  nodes: 24
  range: 250m
  random: {width: 1km, height: 500m, min-speed: 5m/s, max-speed: 15m/s, pause: 2s}
  positions:
    west: [100m, 250m]
    east: [900m, 250m]
traffic:
  - {from: west, to: east, size: 256, every: 250ms, start: 1s}
  - {random-flows: 3, size: 64, every: 500ms, start: 5s, spread: 20s}
expect: {delivery-ratio: 80%}
