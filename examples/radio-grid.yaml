# Nine stations at 1200 bit/s. Each hears its four neighbours, and one frame in ten is lost.
#
#   a - b - c
#   |   |   |
#   d - e - f
#   |   |   |
#   g - h - i
seed: 1
duration: 2h
nodes:
  a:
    interfaces:
      radio:
        address: 10.44.0.1/24
        layers: [{kiss: {tcp: "127.0.0.1:8001"}}, {ax25: {callsign: N0CALL-1, dsr: true}}]
  b:
    interfaces:
      radio:
        address: 10.44.0.2/24
        layers: [{kiss: {tcp: "127.0.0.1:8002"}}, {ax25: {callsign: N0CALL-2, dsr: true}}]
  c:
    interfaces:
      radio:
        address: 10.44.0.3/24
        layers: [{kiss: {tcp: "127.0.0.1:8003"}}, {ax25: {callsign: N0CALL-3, dsr: true}}]
  d:
    interfaces:
      radio:
        address: 10.44.0.4/24
        layers: [{kiss: {tcp: "127.0.0.1:8004"}}, {ax25: {callsign: N0CALL-4, dsr: true}}]
  e:
    interfaces:
      radio:
        address: 10.44.0.5/24
        layers: [{kiss: {tcp: "127.0.0.1:8005"}}, {ax25: {callsign: N0CALL-5, dsr: true}}]
  f:
    interfaces:
      radio:
        address: 10.44.0.6/24
        layers: [{kiss: {tcp: "127.0.0.1:8006"}}, {ax25: {callsign: N0CALL-6, dsr: true}}]
  g:
    interfaces:
      radio:
        address: 10.44.0.7/24
        layers: [{kiss: {tcp: "127.0.0.1:8007"}}, {ax25: {callsign: N0CALL-7, dsr: true}}]
  h:
    interfaces:
      radio:
        address: 10.44.0.8/24
        layers: [{kiss: {tcp: "127.0.0.1:8008"}}, {ax25: {callsign: N0CALL-8, dsr: true}}]
  i:
    interfaces:
      radio:
        address: 10.44.0.9/24
        layers: [{kiss: {tcp: "127.0.0.1:8009"}}, {ax25: {callsign: N0CALL-9, dsr: true}}]
links:
  - {endpoints: ["a:radio", "b:radio"], loss: 10%}
  - {endpoints: ["a:radio", "d:radio"], loss: 10%}
  - {endpoints: ["b:radio", "c:radio"], loss: 10%}
  - {endpoints: ["b:radio", "e:radio"], loss: 10%}
  - {endpoints: ["c:radio", "f:radio"], loss: 10%}
  - {endpoints: ["d:radio", "e:radio"], loss: 10%}
  - {endpoints: ["d:radio", "g:radio"], loss: 10%}
  - {endpoints: ["e:radio", "f:radio"], loss: 10%}
  - {endpoints: ["e:radio", "h:radio"], loss: 10%}
  - {endpoints: ["f:radio", "i:radio"], loss: 10%}
  - {endpoints: ["g:radio", "h:radio"], loss: 10%}
  - {endpoints: ["h:radio", "i:radio"], loss: 10%}
traffic:
  - {from: a, to: i, size: 64, every: 1m}
  - {from: c, to: g, size: 64, every: 1m}
