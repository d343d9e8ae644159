package io.pixstack.api;

/**
 * A place in a stack.
 *
 * @param interfaceName the interface, or empty for what serves the whole node
 * @param layer the layer's name, such as {@code ax25}
 */
public record Scope(String interfaceName, String layer) {
    @Override
    public String toString() {
        return interfaceName.isEmpty() ? layer : interfaceName + "." + layer;
    }
}
