# Three TCP connections among the 50 nodes of move-p*-a.tcl:
#   ./pixstack lab --movement examples/manet/move-p0-a.tcl --traffic examples/manet/ftp-a.tcl --duration 2m

# In the form that cbrgen.tcl writes, sending until the end.
set tcp_(0) [$ns_ create-connection TCP/Sack1 $node_(1) TCPSink/Sack1 $node_(2) 0]
$tcp_(0) set window_ 32
$tcp_(0) set packetSize_ 512
set ftp_(0) [$tcp_(0) attach-source FTP]
$ns_ at 2.5 "$ftp_(0) start"

# Written out, sending for a minute to a sink that delays its acknowledgements.
Agent/TCP set window_ 8
set tcp_(1) [new Agent/TCP/Sack1]
set sink_(1) [new Agent/TCPSink/Sack1/DelAck]
$ns_ attach-agent $node_(7) $tcp_(1)
$ns_ attach-agent $node_(30) $sink_(1)
$ns_ connect $tcp_(1) $sink_(1)
set ftp_(1) [new Application/FTP]
$ftp_(1) attach-agent $tcp_(1)
$ns_ at 10.0 "$ftp_(1) start"
$ns_ at 70.0 "$ftp_(1) stop"

# A file of 200 packets, and later one of 50,000 bytes.
set tcp_(2) [$ns_ create-connection TCP/Sack1 $node_(12) TCPSink/Sack1 $node_(41) 0]
set ftp_(2) [$tcp_(2) attach-app FTP]
$ns_ at 20.0 "$ftp_(2) produce 200"
$ns_ at 80.0 "$ftp_(2) send 50000"
