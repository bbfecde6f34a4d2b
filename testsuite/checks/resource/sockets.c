// Sockets and pipes.
// { dg-rules "resource.ast" }
#include <sys/epoll.h>
#include <sys/socket.h>
#include <unistd.h>

extern int allowed(void);

int bind_fails(const struct sockaddr *address, socklen_t size) {
    int s = socket(AF_INET, SOCK_STREAM, 0);
    if (s < 0)
        return -1;
    if (bind(s, address, size) < 0)
        return -1; // { dg-warning "resource-leak" }
    return s;
}

int listens_or_closes(const struct sockaddr *address, socklen_t size) {
    int s = socket(AF_INET, SOCK_STREAM, 0);
    if (s < 0)
        return -1;
    if (bind(s, address, size) < 0 || listen(s, 8) < 0) {
        close(s);
        return -1;
    }
    return s;
}

int tries_each_address(const struct sockaddr *addresses, int count) {
    int s = -1;
    for (int i = 0; i < count; i++) {
        s = socket(addresses[i].sa_family, SOCK_STREAM, 0);
        if (s == -1)
            continue;
        if (connect(s, &addresses[i], sizeof *addresses) == 0)
            break;
        close(s);
        s = -1;
    }
    return s;
}

int refused_client_stays_connected(int server) {
    int client = accept(server, NULL, NULL);
    if (client < 0)
        return -1;
    if (!allowed())
        return -1; // { dg-warning "resource-leak" }
    return close(client);
}

void serves_for_ever(int server) {
    for (;;) {
        int client = accept(server, NULL, NULL);
        if (client < 0)
            continue;
        send(client, "hi", 2, 0);
        close(client);
    }
}

void shuts_down_after_closing(int s) {
    close(s);
    shutdown(s, SHUT_RDWR); // { dg-warning "use-after-close" }
}

int pipe_keeps_one_end(void) {
    int ends[2];
    if (pipe(ends) < 0)
        return -1;
    close(ends[1]);
    return ends[0];
}

int pipe_forgets_one_end(void) {
    int ends[2];
    if (pipe(ends) != 0)
        return -1;
    return ends[0]; // { dg-warning "resource-leak" }
}

void pipe_closes_one_end_twice(int ends[2]) {
    if (pipe(ends))
        return;
    close(ends[0]);
    close(ends[0]); // { dg-warning "double-close" }
}

int pipe_is_the_callers(int ends[2]) {
    return pipe(ends);
}

void pipe_is_closed_in_a_loop(void) {
    int ends[2];
    if (pipe(ends) == -1)
        return;
    for (int i = 0; i < 2; i++)
        close(ends[i]);
}

int pair_is_half_closed(void) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_DGRAM, 0, ends) < 0)
        return -1;
    close(ends[0]);
    return 0; // { dg-warning "resource-leak" }
}

int poller_is_forgotten(struct epoll_event *event) {
    int poller = epoll_create1(0);
    if (poller < 0)
        return -1;
    return epoll_wait(poller, event, 1, 0); // { dg-warning "resource-leak" }
}
