package io.pixstack.benchmarks.radio;

import io.pixstack.benchmarks.NodeProcess;
import java.io.IOException;
import java.time.Duration;

/** {@code ssh HOST uname}, with OpenSSH's default algorithms, the usual three host keys and an Ed25519 user key. */
final class SecureShell {
    private static final String KEYS = """
            set -e; cd '%s'; mkdir -p etc/ssh
            ssh-keygen -A -f .
            ssh-keygen -q -t ed25519 -N '' -f user
            sed 's/^/%s /' etc/ssh/*.pub >known_hosts
            """;

    /** The server needs /run/sshd. A command in a namespace has its own mounts, so the host's /run is untouched. */
    private static final String SERVER = """
            set -e; cd '%s'; mount -t tmpfs tmpfs /run; mkdir /run/sshd
            exec /usr/sbin/sshd -D -e -f /dev/null -o PidFile=none -o StrictModes=no -o PasswordAuthentication=no \
                -o "AuthorizedKeysFile=$PWD/user.pub" \
                -h "$PWD/etc/ssh/ssh_host_rsa_key" -h "$PWD/etc/ssh/ssh_host_ecdsa_key" \
                -h "$PWD/etc/ssh/ssh_host_ed25519_key"
            """;

    private static final String CLIENT = """
            cd '%s'
            ssh -n -F /etc/ssh/ssh_config -o BatchMode=yes -o IdentityAgent=none -o UserKnownHostsFile=known_hosts \
                -i user %s uname
            echo "exit $?"
            """;

    private SecureShell() {}

    /** The time of the whole command. A login that the server gives up on is unfinished. */
    static double time(Bench bench, Duration limit) throws IOException, InterruptedException {
        String far = bench.channel.far();
        String host = Mesh.address(bench, far);
        bench.net.sh(far, KEYS.formatted(bench.scratch, host));
        bench.start("sshd", far, "sh", "-c", SERVER.formatted(bench.scratch)).await("Server listening");
        long start = System.nanoTime();
        NodeProcess ssh = bench.start("ssh", Channel.NEAR, "sh", "-c", CLIENT.formatted(bench.scratch, host));
        if (!ssh.endsWithin(limit)
                || !ssh.linesWith("Connection (closed|reset|timed out)").isEmpty()) {
            return Samples.UNFINISHED;
        }
        double seconds = Samples.since(start);
        ssh.await("^Linux$");
        ssh.await("^exit 0$");
        return seconds;
    }
}
