package io.pixstack.tun.internal;

import io.pixstack.api.address.InterfaceAddress;
import java.util.List;

/**
 * How a TUN device starts.
 *
 * @param peers the names or addresses that no exported route may cover
 */
public record DeviceSettings(String name, InterfaceAddress address, int mtu, int metric, List<String> peers) {}
