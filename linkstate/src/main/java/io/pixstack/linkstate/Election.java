package io.pixstack.linkstate;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Chooses a network's designated router and its backup (section 9.4). Routers are named by address; 0 is none. */
final class Election {
    /** A router, with the designated router and backup that it declares. */
    record Candidate(int address, int routerId, int priority, int designated, int backup) {}

    record Result(int designated, int backup) {}

    static final Comparator<Candidate> RANK =
            Comparator.comparingInt(Candidate::priority).thenComparing(Candidate::routerId, Integer::compareUnsigned);

    private Election() {}

    static Result hold(Candidate self, List<Candidate> others) {
        Result first = round(self, others);
        boolean sameRole = (first.designated == self.address) == (self.designated == self.address)
                && (first.backup == self.address) == (self.backup == self.address);
        return sameRole
                ? first
                : round(
                        new Candidate(self.address, self.routerId, self.priority, first.designated, first.backup),
                        others);
    }

    private static Result round(Candidate self, List<Candidate> others) {
        List<Candidate> eligible = Stream.concat(Stream.of(self), others.stream())
                .filter(each -> each.priority > 0)
                .toList();
        int backup = eligible.stream()
                .filter(each -> each.designated != each.address)
                .max(Comparator.comparing((Candidate each) -> each.backup == each.address)
                        .thenComparing(RANK))
                .map(Candidate::address)
                .orElse(0);
        int designated = eligible.stream()
                .filter(each -> each.designated == each.address)
                .max(RANK)
                .map(Candidate::address)
                .orElse(backup);
        return new Result(designated, backup);
    }
}
