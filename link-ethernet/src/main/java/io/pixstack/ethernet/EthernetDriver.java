package io.pixstack.ethernet;

/** A way to reach a real adapter. */
public enum EthernetDriver {
    /** Linux's packet sockets, read and written in batches. It works with the adapter's offloads on. */
    AF_PACKET,
    /** libpcap, through pcap4j. It is portable and slower, and needs segmentation offloads off. */
    PCAP
}
