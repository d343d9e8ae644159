# A radio club's mesh at 1200 bit/s, to try with no radio. Run it, and open the page:
#   ./pixstack lab examples/club.yaml --web 8080
#
#   harbour - clubhouse - hilltop - ridge - valley      hilltop is always on, and holds mail.
#                    \    /     \                       cabin is off at first, and gets
#                     farm       cabin                  its mail when it comes on.
seed: 1
duration: 30m

nodes: # each is a station as 'pixstack init' writes it
  clubhouse:
    interfaces:
      radio:
        address: auto
        layers:
          - &tnc {kiss: {tcp: "127.0.0.1:8001", air-rate: 1200}}
          - ax25: {callsign: N0CALL-1, dsr: true, beacon: {text: Open on Tuesday evenings}}
    protocols: [messages]
  hilltop:
    interfaces:
      radio:
        address: auto
        layers:
          - *tnc
          - ax25: {callsign: N0CALL-2, dsr: true, beacon: {text: Solar relay and mailbox}}
    protocols:
      - messages: {mailbox: true}
  ridge:
    interfaces:
      radio:
        address: auto
        layers:
          - *tnc
          - ax25: {callsign: N0CALL-3, dsr: true, beacon: {text: Relay to the valley}}
    protocols: [messages]
  valley:
    interfaces:
      radio:
        address: auto
        layers:
          - *tnc
          - ax25: {callsign: N0CALL-4, dsr: true, beacon: true}
    protocols: [messages]
  farm:
    interfaces:
      radio:
        address: auto
        layers:
          - *tnc
          - ax25: {callsign: N0CALL-5, dsr: true, beacon: true}
    protocols: [messages]
  harbour:
    interfaces:
      radio:
        address: auto
        layers:
          - *tnc
          - ax25: {callsign: N0CALL-6, dsr: true, beacon: {text: Weather on request}}
    protocols: [messages]
  cabin:
    interfaces:
      radio:
        address: auto
        layers:
          - *tnc
          - ax25: {callsign: N0CALL-7, dsr: true, beacon: {text: On at weekends}}
    protocols: [messages]

links: # who hears whom
  - [clubhouse, hilltop]
  - [hilltop, ridge]
  - [hilltop, farm]
  - {endpoints: [clubhouse, farm], loss: 20%}
  - {endpoints: [clubhouse, harbour], loss: 5%}
  - {endpoints: [ridge, valley], loss: 5%}
  - {endpoints: [hilltop, cabin], loss: 10%}

events:
  - {at: 0s, stop: cabin}
  - {at: 2s, node: harbour, run: "msg clubhouse Is the net on tonight?"}
  - {at: 1m, node: clubhouse, run: "msg harbour Yes, at 19:30. Bring the spare battery."}
  - {at: 2m, node: valley, run: "msg clubhouse The road below the ridge is open again."}
  - {at: 3m, node: clubhouse, run: "msg N0CALL-7 The key is under the water butt."}
  - {at: 5m, node: hilltop, run: "msg all Antenna work on Saturday, from 10:00."}
  - {at: 12m, start: cabin}
  - {at: 29m, node: clubhouse, run: show stations}
  - {at: 29m, node: clubhouse, run: show outbox}
