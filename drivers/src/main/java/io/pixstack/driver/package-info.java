/**
 * What the drivers of real devices share. Unlike layers, they may block and have threads of their own.
 *
 * <p>The module brings no library with it. Declare JNA to use {@link io.pixstack.driver.LibC} or {@link
 * io.pixstack.driver.DescriptorWatcher}, and Netty's transport and epoll classes to use the helpers for sockets.
 */
@NullMarked
package io.pixstack.driver;

import org.jspecify.annotations.NullMarked;
