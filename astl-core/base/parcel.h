/* The files that a compile reads, packed for a machine that lacks them.
 *
 * Rules, baselines and sources are read through the three input_ functions. Normally those are the
 * C library's. After parcel_start they also note what they find, and after parcel_unpack they know
 * only what the parcel holds. This is state of the process, as the file system is. */
#ifndef ASTL_BASE_PARCEL_H
#define ASTL_BASE_PARCEL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/stat.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As stat, realpath with a buffer, and fopen for reading. */
int input_stat(const char *path, struct stat *status);
char *input_realpath(const char *path, char *real);
FILE *input_open(const char *path);

void parcel_start(void);
/* Adds a regular file, as if it had been opened. */
void parcel_add(const char *path);

/* Of the bytes alone, so that it is the same in another directory. */
uint64_t parcel_digest(void);

/* As a header that holds only comments. Returns false with errno set on failure. */
bool parcel_write(const char *path);
/* Unpacks the first parcel within `text`, which ends in a NUL, is changed, and must stay. Returns
   false if there is no whole one of this format. */
bool parcel_unpack(char *text);

#ifdef __cplusplus
}
#endif

#endif
