package io.pixstack.dsr;

import io.pixstack.api.address.Address;

/**
 * The fields of a packet that travel in the carrier's own header.
 *
 * @param source the packet's origin, which no relay changes
 * @param destination its final destination
 * @param packetNumber 16 bits that the origin chooses, as IP's Identification
 * @param attributes whatever else the carrier wants kept from end to end, such as IP's type of service
 */
public record CarrierHeader<A extends Address>(
        A source, A destination, int hopLimit, int packetNumber, int attributes) {}
