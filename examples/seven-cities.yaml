# Seven cities that find their routes with OSPF.
#
#   Oslo - Stockholm - Lund - Gothenburg      Madrid's messages reach Berlin through Barcelona.
#             |                   |           When Barcelona stops, they take the long way round.
#           Madrid - Barcelona - Berlin
#
#   ./pixstack lab examples/seven-cities.yaml
#   ./pixstack lab examples/seven-cities.yaml --shell     (try: wait 10s, then Madrid show ospf-map --graphviz)
duration: 1m

nodes:
  Berlin:
    interfaces:
      city: {address: 10.1.0.1/24, layers: [{ethernet: {device: city}}]}
      barcelona: {address: 10.0.1.1/30, layers: [{ethernet: {device: barcelona}}]}
      gothenburg: {address: 10.0.2.1/30, layers: [{ethernet: {device: gothenburg}}]}
    protocols: [{ospf: {network: point-to-point, hello: 1s, passive: [city]}}]
  Oslo:
    interfaces:
      city: {address: 10.2.0.1/24, layers: [{ethernet: {device: city}}]}
      stockholm: {address: 10.0.5.2/30, layers: [{ethernet: {device: stockholm}}]}
    protocols: [{ospf: {network: point-to-point, hello: 1s, passive: [city]}}]
  Barcelona:
    interfaces:
      city: {address: 10.3.0.1/24, layers: [{ethernet: {device: city}}]}
      berlin: {address: 10.0.1.2/30, layers: [{ethernet: {device: berlin}}]}
      madrid: {address: 10.0.3.1/30, layers: [{ethernet: {device: madrid}}]}
    protocols: [{ospf: {network: point-to-point, hello: 1s, passive: [city]}}]
  Madrid:
    interfaces:
      city: {address: 10.4.0.1/24, layers: [{ethernet: {device: city}}]}
      barcelona: {address: 10.0.3.2/30, layers: [{ethernet: {device: barcelona}}]}
      stockholm: {address: 10.0.4.1/30, layers: [{ethernet: {device: stockholm}}]}
    protocols: [{ospf: {network: point-to-point, hello: 1s, passive: [city]}}]
  Lund:
    interfaces:
      city: {address: 10.5.0.1/24, layers: [{ethernet: {device: city}}]}
      stockholm: {address: 10.0.6.2/30, layers: [{ethernet: {device: stockholm}}]}
      gothenburg: {address: 10.0.7.1/30, layers: [{ethernet: {device: gothenburg}}]}
    protocols: [{ospf: {network: point-to-point, hello: 1s, passive: [city]}}]
  Gothenburg:
    interfaces:
      city: {address: 10.6.0.1/24, layers: [{ethernet: {device: city}}]}
      berlin: {address: 10.0.2.2/30, layers: [{ethernet: {device: berlin}}]}
      lund: {address: 10.0.7.2/30, layers: [{ethernet: {device: lund}}]}
    protocols: [{ospf: {network: point-to-point, hello: 1s, passive: [city]}}]
  Stockholm:
    interfaces:
      city: {address: 10.7.0.1/24, layers: [{ethernet: {device: city}}]}
      madrid: {address: 10.0.4.2/30, layers: [{ethernet: {device: madrid}}]}
      oslo: {address: 10.0.5.1/30, layers: [{ethernet: {device: oslo}}]}
      lund: {address: 10.0.6.1/30, layers: [{ethernet: {device: lund}}]}
    protocols: [{ospf: {network: point-to-point, hello: 1s, passive: [city]}}]

links:
  - {endpoints: ["Berlin:barcelona", "Barcelona:berlin"], delay: 5ms}
  - {endpoints: ["Berlin:gothenburg", "Gothenburg:berlin"], delay: 5ms}
  - {endpoints: ["Barcelona:madrid", "Madrid:barcelona"], delay: 5ms}
  - {endpoints: ["Madrid:stockholm", "Stockholm:madrid"], delay: 5ms}
  - {endpoints: ["Stockholm:oslo", "Oslo:stockholm"], delay: 5ms}
  - {endpoints: ["Stockholm:lund", "Lund:stockholm"], delay: 5ms}
  - {endpoints: ["Lund:gothenburg", "Gothenburg:lund"], delay: 5ms}

traffic:
  - {from: Madrid, to: Berlin, every: 10s, start: 10s}

events:
  - {at: 15s, node: Madrid, run: send Berlin Hello from Madrid}
  - {at: 16s, node: Madrid, run: traceroute Berlin, expect: success}
  - {at: 22s, stop: Barcelona}
  - {at: 35s, node: Madrid, run: send Berlin Hello again}
  - {at: 36s, node: Madrid, run: traceroute Berlin, expect: success}

expect: {delivery-ratio: 1}
