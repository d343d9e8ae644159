# The same two nodes, far apart. Shout.java runs its client and server on them.
nodes:
  a: a.yaml
  b: b.yaml

links:
  - {endpoints: [a, b], delay: 300ms}
