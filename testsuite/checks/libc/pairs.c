// What the C library allocates or opens, besides plain memory and files.
// { dg-rules "default.ast" }
#define _GNU_SOURCE
#include <dirent.h>
#include <ifaddrs.h>
#include <mntent.h>
#include <netdb.h>
#include <pwd.h>
#include <stdlib.h>
#include <unistd.h>

int addresses_are_lost(const char *host) {
    struct addrinfo *list;
    if (getaddrinfo(host, NULL, NULL, &list) != 0)
        return -1;
    return list->ai_family; // { dg-warning "memory-leak" }
}

int addresses_are_freed(const char *host) {
    struct addrinfo *list;
    int count = 0;
    if (getaddrinfo(host, NULL, NULL, &list) != 0)
        return -1;
    for (struct addrinfo *each = list; each; each = each->ai_next)
        count++;
    freeaddrinfo(list);
    return count;
}

void interfaces_are_freed_twice(void) {
    struct ifaddrs *list;
    if (getifaddrs(&list) < 0)
        return;
    freeifaddrs(list);
    freeifaddrs(list); // { dg-warning "double-free" }
}

int entries_are_lost(const char *path) {
    struct dirent **entries;
    return scandir(path, &entries, NULL, alphasort); // { dg-warning "memory-leak" }
}

void no_entries_need_no_free(const char *path) {
    struct dirent **entries;
    int count = scandir(path, &entries, NULL, alphasort);
    if (count <= 0)
        return;
    while (count--)
        free(entries[count]);
    free(entries);
}

int mounts_are_left_open(void) {
    FILE *mounts = setmntent("/etc/mtab", "r");
    return mounts && getmntent(mounts); // { dg-warning "resource-leak" }
}

void mounts_are_closed(void) {
    FILE *mounts = setmntent("/etc/mtab", "r");
    if (mounts)
        endmntent(mounts);
}

int user_may_be_unknown(const char *name) {
    return getpwnam(name)->pw_uid; // { dg-warning "null-unchecked" }
}
