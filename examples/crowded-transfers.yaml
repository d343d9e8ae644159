# Forty transfers over TCP start within ten seconds, among 25 nodes that run DSR on one 802.11 channel.
duration: 3m
field: {nodes: 25, grid: {}}
traffic:
  - {random-flows: 40, over: tcp, bytes: 50000, spread: 10s}
expect: {completion: 170s}
