package io.pixstack.dsr.internal.wire;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Operations on lists of addresses. */
public final class Paths {
    private Paths() {}

    static <A> List<A> join(A first, List<A> middle, A last) {
        List<A> path = new ArrayList<>(middle.size() + 2);
        path.add(first);
        for (int i = 0; i < middle.size(); i++) {
            path.add(middle.get(i));
        }
        path.add(last);
        return path;
    }

    public static <A> List<A> prepend(A first, List<A> rest) {
        List<A> path = new ArrayList<>(rest.size() + 1);
        path.add(first);
        path.addAll(rest);
        return path;
    }

    public static <A> List<A> append(List<A> start, A last) {
        List<A> path = new ArrayList<>(start.size() + 1);
        path.addAll(start);
        path.add(last);
        return path;
    }

    public static <A> List<A> reversed(List<A> path) {
        List<A> back = new ArrayList<>(path);
        Collections.reverse(back);
        return back;
    }

    public static <A> A last(List<A> path) {
        return path.get(path.size() - 1);
    }

    /** Returns the position of {@code from} if {@code to} follows it, or else -1. */
    public static <A> int indexOfLink(List<A> path, A from, A to) {
        int at = path.indexOf(from);
        return at >= 0 && at + 1 < path.size() && path.get(at + 1).equals(to) ? at : -1;
    }

    /** Joins a path to one that starts where it ends, at the first node that they share. */
    public static <A> List<A> splice(List<A> first, List<A> second) {
        int shared = 0;
        while (!second.contains(first.get(shared))) {
            shared++;
        }
        List<A> path = new ArrayList<>(first.subList(0, shared));
        path.addAll(second.subList(second.indexOf(first.get(shared)), second.size()));
        return path;
    }

    public static <A> boolean hasLoop(List<A> path) {
        for (int i = 1; i < path.size(); i++) {
            if (path.indexOf(path.get(i)) < i) {
                return true;
            }
        }
        return false;
    }
}
