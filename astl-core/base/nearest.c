/* "Did you mean": the candidate at the least edit distance. */
#include "base/memory.h"

#include <string.h>

enum { LONGEST_WORD = 63 };

/* Insertions, deletions, replacements and swaps of neighbours each count as one. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        for (size_t k = 0; k <= b_length; k++) {
            if (i == 0 || k == 0) {
                row[k] = i + k;
                continue;
            }
            row[k] =
                min_size(min_size(above[k], row[k - 1]) + 1, above[k - 1] + (a[i - 1] != b[k - 1]));
            if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
                row[k] = min_size(row[k], two_above[k - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

const char *astl_nearest(const char *word, const char *const *candidates, size_t count) {
    size_t length = strlen(word);
    size_t best = (length + 1) / 3 + 1;
    const char *nearest = NULL;
    for (size_t i = 0; i < count && length <= LONGEST_WORD; i++) {
        size_t other = strlen(candidates[i]);
        if (other > LONGEST_WORD)
            continue;
        size_t distance = edit_distance(word, length, candidates[i], other);
        if (distance < best ||
            (nearest && distance == best && strcmp(candidates[i], nearest) < 0)) {
            best = distance;
            nearest = candidates[i];
        }
    }
    return nearest;
}
