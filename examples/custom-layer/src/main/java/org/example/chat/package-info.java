/** A protocol with its own header, command and decoder. */
@NullMarked
package org.example.chat;

import org.jspecify.annotations.NullMarked;
