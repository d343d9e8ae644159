/**
 * The {@code pixstack} command.
 *
 * <p>Each subcommand is a class that {@link io.pixstack.cli.Main} lists. It prints results through {@code Output} and
 * returns an exit status; for bad input it throws {@link io.pixstack.api.config.BadInputException}, which becomes one
 * line on standard error and status 2. Layers and decoders are found as plug-ins, so none is named here. JLine is
 * loaded only on a terminal.
 */
@NullMarked
package io.pixstack.cli;

import org.jspecify.annotations.NullMarked;
