/* The files that a compile reads, packed for a machine that lacks them.
 *
 * Rules, baselines and sources are read through the three input_ functions. Normally those are the
 * C library's. After parcel_start they also note what they find, and after parcel_unpack they know
 * only what the parcel holds. This is state of the process, as the file system is. */
#ifndef ASTL_PARCEL_H
#define ASTL_PARCEL_H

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

typedef struct ParcelItem {
    const char *name; /* as it was asked for */
    const char *real;
    char *bytes; /* NULL unless it was opened by this name */
    size_t length;
} ParcelItem;

/* NULL past the last. */
const ParcelItem *parcel_item(size_t index);

/* Of the bytes alone, so that it is the same in another directory. */
uint64_t parcel_digest(void);

/* As C comments, each on a line. */
void parcel_write(FILE *to);
/* Unpacks the parcel at the end of `text`, which ends in a NUL, is changed, and must stay. Returns
   the length of what stands before it, or `length` if there is none of this format. */
size_t parcel_unpack(char *text, size_t length);

#ifdef __cplusplus
}
#endif

#endif
