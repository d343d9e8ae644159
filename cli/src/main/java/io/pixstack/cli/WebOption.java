package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.util.Text;
import io.pixstack.web.LivePage;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that ask {@code run} or {@code lab} for the live page. */
final class WebOption {
    @Option(
            names = "--web",
            paramLabel = "[HOST:]PORT",
            description = "Serve the live page; on loopback unless a host is given, and then with a token.")
    @Nullable
    String where;

    @Option(
            names = "--web-token-file",
            paramLabel = "FILE",
            description = "Make the page demand the token in this file, which is made if it is absent.")
    @Nullable
    Path tokenFile;

    boolean isGiven() {
        return where != null;
    }

    /** Starts to listen, if the page was asked for. */
    @Nullable
    LivePage listen() {
        if (where == null) {
            if (tokenFile != null) {
                throw new BadInputException("--web-token-file needs --web, as in '--web 0.0.0.0:8080'");
            }
            return null;
        }
        try {
            return tokenFile == null ? LivePage.listen(where) : LivePage.listen(where, tokenFile);
        } catch (BadInputException e) {
            throw e.at(new Location("--web", 0));
        } catch (DeviceException e) {
            throw new DeviceException("--web: " + e.getMessage(), e);
        }
    }

    /** Says where the page is. A token that lasts is left out, since a service's output goes to a log. */
    String announce(LivePage page) {
        String url = page.url().toString();
        return "The live page is at "
                + (tokenFile == null
                        ? url
                        : url.substring(0, url.indexOf('=') + 1) + "TOKEN, with the token in "
                                + Text.escape(tokenFile.toString()));
    }
}
