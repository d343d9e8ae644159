# 40 KB over TCP, across three hops at 9600 bit/s that each lose a tenth of their frames.
#   ./pixstack sweep examples/radio-line.yaml --vary links.loss=0,10%,30% --report loss.html
duration: 20m
nodes:
  a: {interfaces: {radio: {address: 10.44.0.1/24, layers: [kiss: {tcp: "127.0.0.1:8001", air-rate: 9600}, ax25: {callsign: N0CALL-1, dsr: true}]}}}
  b: {interfaces: {radio: {address: 10.44.0.2/24, layers: [kiss: {tcp: "127.0.0.1:8002", air-rate: 9600}, ax25: {callsign: N0CALL-2, dsr: true}]}}}
  c: {interfaces: {radio: {address: 10.44.0.3/24, layers: [kiss: {tcp: "127.0.0.1:8003", air-rate: 9600}, ax25: {callsign: N0CALL-3, dsr: true}]}}}
  d: {interfaces: {radio: {address: 10.44.0.4/24, layers: [kiss: {tcp: "127.0.0.1:8004", air-rate: 9600}, ax25: {callsign: N0CALL-4, dsr: true}]}}}
links:
  - {endpoints: [a, b], loss: 10%}
  - {endpoints: [b, c], loss: 10%}
  - {endpoints: [c, d], loss: 10%}
traffic:
  - {from: a, to: d, over: tcp, bytes: 40960}
expect: {goodput: 132} # bytes a second, which is 11% of the air rate
