package io.pixstack.node.lab.sweep;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of several equal shares of a sweep. Runs are dealt in turn, so that slow values are spread over all shares. */
public record Shard(int number, int count) {
    public static final Shard WHOLE = new Shard(1, 1);

    public Shard {
        if (number < 1 || number > count) {
            throw new BadInputException("there is no shard " + number + "; they are numbered from 1 to " + count);
        }
    }

    /** Reads {@code K/N}. */
    public static Shard parse(String written) {
        Matcher parts = Pattern.compile("([0-9]{1,9})/([1-9][0-9]{0,8})").matcher(written.strip());
        if (!parts.matches()) {
            throw new BadInputException(Text.quote(written) + " is not K/N; write 3/8 for the third of eight shards");
        }
        return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    public boolean holds(Plan.Trial trial) {
        return (trial.number() - 1) % count == number - 1;
    }
}
