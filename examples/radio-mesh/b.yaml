# Station b. The same file runs in the lab, and on a real modem with:
#   ./pixstack run examples/radio-mesh/b.yaml
name: b
interfaces:
  radio:
    address: 10.44.0.2/24
    layers: # bottom first
      - kiss: {tcp: 127.0.0.1:8002, air-rate: 1200}
      - ax25: {callsign: N0CALL-2, dsr: true} # on the air, use your own callsign
