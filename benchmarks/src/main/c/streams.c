// The programs at the ends of a relay. A client's first byte tells the server to sink, to source or to echo.
//
//   streams serve PORT
//   streams up|down PORT SECONDS          prints Mbit/s, as counted by the end that receives
//   streams busy|stalled PORT N SECONDS   N connections check their echoes; prints the total and the least, in bytes
#include <arpa/inet.h>
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { BLOCK = 128 * 1024, PIECE = 8192, PERIOD = 251, CROWD_BUFFER = 16 * 1024, DRAIN_SECONDS = 120 };

static long must(long result, const char *what) {
    if (result < 0) {
        perror(what);
        exit(1);
    }
    return result;
}

static void require(int condition, const char *problem) {
    if (!condition) {
        fprintf(stderr, "%s\n", problem);
        exit(1);
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

// Keeps a crowd's own sockets from taking gigabytes of the kernel's memory.
static void limit_buffers(int fd) {
    int size = CROWD_BUFFER;
    must(setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &size, sizeof size), "SO_SNDBUF");
    must(setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &size, sizeof size), "SO_RCVBUF");
}

static void *answer(void *argument) {
    int fd = (intptr_t) argument;
    char mode = 0, *block = calloc(1, BLOCK);
    long count, total = 0;
    recv(fd, &mode, 1, 0);
    if (mode == 'u') {
        while ((count = recv(fd, block, BLOCK, 0)) > 0) total += count;
        send(fd, &total, sizeof total, 0);
    } else if (mode == 'd') {
        while (send(fd, block, BLOCK, 0) > 0) {}
    } else {
        limit_buffers(fd);
        while ((count = recv(fd, block, PIECE, 0)) > 0 && send(fd, block, count, 0) == count) {}
    }
    free(block);
    close(fd);
    return NULL;
}

static void serve(int port) {
    struct sockaddr_in address = {AF_INET, htons(port), {INADDR_ANY}};
    int listener = must(socket(AF_INET, SOCK_STREAM, 0), "socket");
    must(bind(listener, (struct sockaddr *) &address, sizeof address), "bind");
    must(listen(listener, 4096), "listen");
    puts("serving");
    for (;;) {
        pthread_t thread;
        intptr_t fd = must(accept(listener, NULL, NULL), "accept");
        require(!pthread_create(&thread, NULL, answer, (void *) fd), "no thread");
        pthread_detach(thread);
    }
}

static int dial(int port, char mode) {
    struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    int fd = must(socket(AF_INET, SOCK_STREAM, 0), "socket");
    if (mode == 'e') limit_buffers(fd);
    must(connect(fd, (struct sockaddr *) &address, sizeof address), "connect");
    must(send(fd, &mode, 1, 0), "send");
    return fd;
}

static void rate(int port, char mode, int seconds) {
    static char block[BLOCK];
    int fd = dial(port, mode);
    long total = 0;
    double start = now();
    while (now() - start < seconds) {
        long count = must(mode == 'u' ? send(fd, block, BLOCK, 0) : recv(fd, block, BLOCK, 0), "transfer");
        require(count > 0, "the stream ended early");
        total += count;
    }
    if (mode == 'u') {
        long counted = 0;
        must(shutdown(fd, SHUT_WR), "shutdown");
        must(recv(fd, &counted, sizeof counted, MSG_WAITALL), "recv");
        require(counted == total, "the server counted other bytes than were sent");
    }
    printf("%.0f\n", total * 8 / (now() - start) / 1e6);
}

// Stalled clients write until every buffer on the way is full, and read nothing until the time is up and their input ends.
static void crowd(int port, int size, int seconds, int stalled) {
    static unsigned char pattern[PIECE + PERIOD], piece[PIECE];
    for (int i = 0; i < PIECE + PERIOD; i++) pattern[i] = i % PERIOD;
    struct pollfd *ends = calloc(size, sizeof *ends);
    long *sent = calloc(size, sizeof *sent), *echoed = calloc(size, sizeof *echoed), total = 0, least = INT64_MAX;
    for (int i = 0; i < size; i++) ends[i] = (struct pollfd) {dial(port, 'e'), stalled ? POLLOUT : POLLOUT | POLLIN};
    double deadline = now() + seconds;
    for (int open = size, sending = 1; open > 0;) {
        if (now() > deadline) {
            require(sending, "some connections did not finish");
            puts("loaded");
            getchar();
            sending = 0;
            deadline = now() + DRAIN_SECONDS;
            for (int i = 0; i < size; i++) {
                must(shutdown(ends[i].fd, SHUT_WR), "shutdown");
                ends[i].events = POLLIN;
                long carried = stalled ? sent[i] : echoed[i];
                total += carried;
                least = carried < least ? carried : least;
            }
        }
        must(poll(ends, size, 100), "poll");
        for (int i = 0; i < size; i++) {
            require(!(ends[i].revents & POLLERR), "a connection was reset");
            if (ends[i].revents & POLLOUT) {
                long count = send(ends[i].fd, pattern + (i + sent[i]) % PERIOD, PIECE, MSG_DONTWAIT);
                sent[i] += count < 0 && errno == EAGAIN ? 0 : must(count, "send");
            }
            if (ends[i].revents & POLLIN) {
                long count = must(recv(ends[i].fd, piece, PIECE, 0), "recv");
                require(!memcmp(piece, pattern + (i + echoed[i]) % PERIOD, count), "an echo was wrong");
                echoed[i] += count;
                if (count == 0) {
                    require(!sending && echoed[i] == sent[i], "a connection ended early");
                    close(ends[i].fd);
                    ends[i].fd = -1;
                    open--;
                }
            }
        }
    }
    printf("finished %ld %ld\n", total, least);
}

int main(int count, char **words) {
    signal(SIGPIPE, SIG_IGN);
    setlinebuf(stdout);
    if (count == 3) serve(atoi(words[2]));
    else if (count == 4) rate(atoi(words[2]), words[1][0], atoi(words[3]));
    else if (count == 5) crowd(atoi(words[2]), atoi(words[3]), atoi(words[4]), words[1][0] == 's');
    else require(0, "the top of streams.c says how to use it");
}
