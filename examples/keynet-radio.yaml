# Five stations in a line at 1200 baud, with no IP address and no routes: each is known by its key.
# Amateur radio forbids encryption, so their messages are signed and sent in clear.
#
#   a - b - c - d - e      ./pixstack lab examples/keynet-radio.yaml
duration: 12m

nodes:
  a:
    interfaces: {radio: {layers: [{kiss: {tcp: "127.0.0.1:8001"}}, {ax25: {callsign: N0CALL-1}}]}}
    protocols: [keynet]
  b:
    interfaces: {radio: {layers: [{kiss: {tcp: "127.0.0.1:8002"}}, {ax25: {callsign: N0CALL-2}}]}}
    protocols: [keynet]
  c:
    interfaces: {radio: {layers: [{kiss: {tcp: "127.0.0.1:8003"}}, {ax25: {callsign: N0CALL-3}}]}}
    protocols: [keynet]
  d:
    interfaces: {radio: {layers: [{kiss: {tcp: "127.0.0.1:8004"}}, {ax25: {callsign: N0CALL-4}}]}}
    protocols: [keynet]
  e:
    interfaces: {radio: {layers: [{kiss: {tcp: "127.0.0.1:8005"}}, {ax25: {callsign: N0CALL-5}}]}}
    protocols: [keynet]

links: [[a, b], [b, c], [c, d], [d, e]]

events:
  - {at: 5m, node: a, run: show keynet-routes}
  - {at: 6m, node: a, run: ping e --count 2, expect: success}
  - {at: 9m, node: e, run: send a Hello from the far end, expect: success}
