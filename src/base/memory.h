/* The two ways in which the library holds memory: arenas and growing vectors. */
#ifndef TN_BASE_MEMORY_H
#define TN_BASE_MEMORY_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* The index that names nothing. Every table is indexed by 32 bits. */
#define TN_NONE UINT32_MAX

enum { TN_CACHE_LINE = 64 };

#define TN_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* Allocations that are freed together. Start from {0}, take all that is needed, and then look at
 * `failed` once. */
typedef struct {
    struct tn_chunk *chunks;
    char *spare;
    size_t spare_size;
    bool failed;
} tn_arena;

/* A zeroed array, or NULL with `failed` set. One of 64 bytes or more starts on a cache line. */
#define TN_ARRAY(arena, type, count) ((type *)tn_arena_take(arena, count, sizeof(type)))

void *tn_arena_take(tn_arena *arena, size_t count, size_t size);
char *tn_arena_copy(tn_arena *arena, const char *text);

/* As asprintf. NULL, with `failed` set, if memory runs out. */
char *tn_arena_format(tn_arena *arena, const char *format, ...) TN_PRINTF(2, 3);
char *tn_arena_vformat(tn_arena *arena, const char *format, va_list arguments) TN_PRINTF(2, 0);

void tn_arena_free(tn_arena *arena);

/* An array that grows. Start from {0}; release with free(vector.at). */
#define TN_VECTOR(type)  \
    struct {             \
        type *at;        \
        size_t count;    \
        size_t capacity; \
    }

/* Makes room for `extra` more items. False, with the vector unchanged, when memory runs out. */
#define TN_RESERVE(vector, extra)                                                                  \
    ((vector).capacity - (vector).count >= (size_t)(extra) ||                                      \
     ((vector).at =                                                                                \
          tn_grow((vector).at, &(vector).capacity, (vector).count + (extra), sizeof *(vector).at), \
      (vector).capacity - (vector).count >= (size_t)(extra)))

/* Appends an item. False when memory runs out. */
#define TN_PUSH(vector, ...) \
    (TN_RESERVE(vector, 1) && ((vector).at[(vector).count++] = (__VA_ARGS__), true))

void *tn_grow(void *items, size_t *capacity, size_t needed, size_t size);

#endif
