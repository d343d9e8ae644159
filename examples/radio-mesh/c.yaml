# Station c. The same file runs in the lab, and on a real modem with:
#   ./pixstack run examples/radio-mesh/c.yaml
name: c
interfaces:
  radio:
    address: 10.44.0.3/24
    layers: # bottom first
      - kiss: {tcp: 127.0.0.1:8003, air-rate: 1200}
      - ax25: {callsign: N0CALL-3, dsr: true} # on the air, use your own callsign
