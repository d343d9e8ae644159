# shellcheck shell=sh
# The launcher's part for a source tree: it leaves $jar fresh. The launcher reads it after finding Java.

# Folders count too, since deleting a source changes only its folder.
is_fresh() {
    [ -f "$jar" ] && [ -z "$(cd "$root" &&
        find pom.xml ./*/pom.xml ./*/src/main apps/*/pom.xml apps/*/src/main -newer "$jar" 2>/dev/null)" ]
}

is_running() {
    kill -0 "$1" 2>/dev/null || [ -d "/proc/$1" ]
}

# The lock is a symbolic link to its owner's process number, which makes taking it and signing it one step.
take_lock() {
    mkdir -p "${lock%/*}" 2>/dev/null && [ -w "${lock%/*}" ] ||
        fail "the build is out of date, and you may not write to $root; have its owner run ./pixstack --version"
    waiting=
    until ln -s "$$" "$lock" 2>/dev/null; do
        if ! owner=$(readlink "$lock"); then
            ln -s "$$" "$lock" 2>/dev/null && break
            [ -L "$lock" ] || fail "cannot make the symbolic link $lock; build with 'mvn package' instead"
        elif [ "$owner" != "$$" ] && is_running "$owner"; then
            [ -n "$waiting" ] || echo "pixstack: waiting for the build by process $owner" >&2
            waiting=yes
            sleep 1
        elif [ "$(readlink "$lock")" = "$owner" ]; then
            rm -f "$lock"
        fi
    done
}

build() {
    command -v mvn >/dev/null ||
        fail "Maven is needed to build PixStack; install Maven 3.8 or later (on Debian: apt install maven)"
    [ -x "$jdk/bin/javac" ] || [ ! -f "$jdk/release" ] || fail "$jdk has no compiler; $install"
    echo "pixstack: building (the first time, this also downloads libraries)" >&2
    # Maven writes terminal escapes even when it is quiet, so its output is shown only if it fails.
    (cd "$root" && exec mvn -B -q -Dmaven.test.skip=true -Dpixstack.noArchive -pl cli -am package) \
        </dev/null >"$log" 2>&1 &
    maven=$!
    if ! wait "$maven"; then
        cat "$log" >&2
        fail "the build failed; Maven's messages are above"
    fi
    maven=
    echo "pixstack: built" >&2
}

lock=$root/target/launcher.lock
log=$root/target/launcher.log

# A jar that looks fresh may still be being written, by whoever holds the lock.
if ! is_fresh || [ -L "$lock" ]; then
    take_lock
    maven=
    trap '[ -z "$maven" ] || kill "$maven" 2>/dev/null; rm -f "$lock"' EXIT
    trap 'exit 129' HUP
    trap 'exit 130' INT
    trap 'exit 143' TERM
    is_fresh || build
    rm -f "$lock"
    trap - EXIT HUP INT TERM
fi
