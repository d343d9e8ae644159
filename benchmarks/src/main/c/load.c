/* Traffic for the forwarding benchmarks, and the plain relay that is one of their baselines. Linux only. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <linux/sock_diag.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { BATCH = 64, FRAME = 64, ETHERNET_IP_UDP = 42, SINK_PORT = 7000, FIRST_SPREAD = 20 << 24 };

static char buffer[1 << 17];

static void require(int good, const char *what) {
    if (!good) {
        perror(what);
        exit(1);
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static struct sockaddr_in address(const char *host, int port) {
    return (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = inet_addr(host)};
}

static int bound(int type, const char *host, int port) {
    int fd = socket(AF_INET, type, 0), on = 1;
    struct sockaddr_in local = address(host, port);
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    require(bind(fd, (struct sockaddr *)&local, sizeof local) == 0, "bind");
    return fd;
}

/* With `spread`, the packets go to that many /24 networks, in an order that no prefetcher can follow. */
static void flood(int fd, struct sockaddr_in to, int length, unsigned spread, double seconds) {
    struct sockaddr_in targets[BATCH];
    struct mmsghdr batch[BATCH];
    struct iovec data = {buffer, length};
    unsigned long state = 1;
    for (double end = now() + seconds; now() < end;) {
        for (int i = 0; i < BATCH; i++) {
            targets[i] = to;
            state = state * 6364136223846793005UL + 1;
            if (spread > 0) targets[i].sin_addr.s_addr = htonl(FIRST_SPREAD + ((state >> 33) % spread << 8) + 1);
            batch[i].msg_hdr = (struct msghdr){&targets[i], sizeof to, &data, 1, NULL, 0, 0};
        }
        sendmmsg(fd, batch, BATCH, 0);
    }
}

/* An IP packet from 10.1.0.2 to 10.2.0.2, for a UDP link to carry. */
static void write_ip_header(void) {
    unsigned short words[] = {0x4500, FRAME, 0, 0, 0x40fd, 0, 0x0a01, 2, 0x0a02, 2};
    unsigned sum = 0;
    for (int i = 0; i < 10; i++) sum += words[i];
    words[5] = ~(sum + (sum >> 16));
    for (int i = 0; i < 10; i++) words[i] = htons(words[i]);
    memcpy(buffer, words, sizeof words);
}

static unsigned overflows(int fd) {
    unsigned info[SK_MEMINFO_VARS];
    socklen_t length = sizeof info;
    require(getsockopt(fd, SOL_SOCKET, SO_MEMINFO, info, &length) == 0, "getsockopt");
    return info[SK_MEMINFO_DROPS];
}

/* It never reads, so it takes no processor from the router; the kernel counts what overflows its socket. */
static void sink(double seconds) {
    int fd = bound(SOCK_DGRAM, "0.0.0.0", SINK_PORT);
    usleep(500000);
    unsigned before = overflows(fd);
    double start = now();
    usleep(seconds * 1e6);
    printf("%.0f\n", (overflows(fd) - before) / (now() - start));
}

static void relay(void) {
    int in = bound(SOCK_DGRAM, "127.0.0.1", 5001), out = bound(SOCK_DGRAM, "127.0.0.1", 5002), size = 4 << 20;
    struct sockaddr_in to = address("127.0.0.1", SINK_PORT), from;
    setsockopt(in, SOL_SOCKET, SO_RCVBUF, &size, sizeof size);
    for (;;) {
        socklen_t from_length = sizeof from;
        ssize_t length = recvfrom(in, buffer, sizeof buffer, 0, (struct sockaddr *)&from, &from_length);
        if (length > 0) sendto(out, buffer, length, 0, (struct sockaddr *)&to, sizeof to);
    }
}

static void tcp_sink(void) {
    int listener = bound(SOCK_STREAM, "0.0.0.0", SINK_PORT);
    require(listen(listener, 1) == 0, "listen");
    for (;;) {
        int fd = accept(listener, NULL, NULL);
        while (read(fd, buffer, sizeof buffer) > 0) continue;
        close(fd);
    }
}

static void tcp_send(double seconds) {
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    struct sockaddr_in to = address("10.2.0.2", SINK_PORT);
    require(connect(fd, (struct sockaddr *)&to, sizeof to) == 0, "connect");
    double start = now(), bytes = 0;
    while (now() < start + seconds) bytes += write(fd, buffer, sizeof buffer);
    shutdown(fd, SHUT_WR);
    require(read(fd, buffer, 1) == 0, "read");
    printf("%.0f\n", 8 * bytes / 1e6 / (now() - start));
}

int main(int count, char **words) {
    const char *job = count > 1 ? words[1] : "";
    double seconds = count > 2 ? atof(words[2]) : 0;
    if (strcmp(job, "flood") == 0 && count == 4) {
        flood(bound(SOCK_DGRAM, "0.0.0.0", 0), address("0.0.0.0", SINK_PORT), FRAME - ETHERNET_IP_UDP, atoi(words[3]), seconds);
    } else if (strcmp(job, "flood-link") == 0) {
        write_ip_header();
        flood(bound(SOCK_DGRAM, "127.0.0.1", 5000), address("127.0.0.1", 5001), FRAME, 0, seconds);
    } else if (strcmp(job, "sink") == 0) {
        sink(seconds);
    } else if (strcmp(job, "relay") == 0) {
        relay();
    } else if (strcmp(job, "tcp-sink") == 0) {
        tcp_sink();
    } else if (strcmp(job, "tcp-send") == 0) {
        tcp_send(seconds);
    } else {
        fputs("usage: load flood SECONDS NETWORKS | flood-link SECONDS | sink SECONDS | relay | tcp-sink | tcp-send SECONDS\n", stderr);
        return 2;
    }
}
