#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* AddressSanitizer sees whole chunks, unless it is told where each array ends. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
enum { FENCE = 16 };
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
enum { FENCE = 0 };
#endif

enum { SHARED_CHUNK = 4000, LARGEST_SHARED = 1000 };

struct tn_chunk {
    struct tn_chunk *next;
};

static size_t padding(const char *address, size_t alignment)
{
    return -(uintptr_t)address & (alignment - 1);
}

static char *add_chunk(tn_arena *arena, size_t bytes)
{
    struct tn_chunk *chunk = calloc(1, sizeof *chunk + TN_CACHE_LINE + bytes);
    if (!chunk) {
        arena->failed = true;
        return NULL;
    }
    chunk->next = arena->chunks;
    arena->chunks = chunk;
    char *start = (char *)(chunk + 1);
    ASAN_POISON_MEMORY_REGION(start, TN_CACHE_LINE + bytes);
    return start + padding(start, TN_CACHE_LINE);
}

static char *take_shared(tn_arena *arena, size_t bytes)
{
    size_t skip =
        padding(arena->spare, bytes >= TN_CACHE_LINE ? TN_CACHE_LINE : _Alignof(max_align_t));
    if (!arena->spare || skip + bytes > arena->spare_size) {
        arena->spare = add_chunk(arena, SHARED_CHUNK);
        if (!arena->spare)
            return NULL;
        arena->spare_size = SHARED_CHUNK;
        skip = 0;
    }
    char *taken = arena->spare + skip;
    arena->spare = taken + bytes;
    arena->spare_size -= skip + bytes;
    return taken;
}

void *tn_arena_take(tn_arena *arena, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2) {
        arena->failed = true;
        return NULL;
    }
    char *taken =
        bytes > LARGEST_SHARED ? add_chunk(arena, bytes) : take_shared(arena, bytes + FENCE);
    if (taken)
        ASAN_UNPOISON_MEMORY_REGION(taken, bytes);
    return taken;
}

char *tn_arena_copy(tn_arena *arena, const char *text)
{
    size_t size = strlen(text) + 1;
    char *copy = TN_ARRAY(arena, char, size);
    return copy ? memcpy(copy, text, size) : NULL;
}

char *tn_arena_vformat(tn_arena *arena, const char *format, va_list arguments)
{
    va_list trial;
    va_copy(trial, arguments);
    int length = vsnprintf(NULL, 0, format, trial);
    va_end(trial);
    size_t size = length < 0 ? SIZE_MAX : (size_t)length + 1;
    char *text = TN_ARRAY(arena, char, size);
    if (text)
        vsnprintf(text, size, format, arguments);
    return text;
}

char *tn_arena_format(tn_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = tn_arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void tn_arena_free(tn_arena *arena)
{
    /* The arena may live in one of its own chunks. */
    struct tn_chunk *chunk = arena->chunks;
    *arena = (tn_arena){0};
    while (chunk) {
        struct tn_chunk *next = chunk->next;
        free(chunk);
        chunk = next;
    }
}

void *tn_grow(void *items, size_t *capacity, size_t needed, size_t size)
{
    size_t wanted = *capacity + *capacity / 2 + 8;
    if (wanted < needed)
        wanted = needed;
    void *grown = reallocarray(items, wanted, size);
    if (!grown)
        return items;
    *capacity = wanted;
    return grown;
}
