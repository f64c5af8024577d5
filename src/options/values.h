/* The syntax of option values. Errors give the cause alone, and leave the result unchanged. */
#ifndef TN_OPTIONS_VALUES_H
#define TN_OPTIONS_VALUES_H

#include "options/options.h"

/* A whole number, which may be written as 1e6. */
tn_status tn_read_count(const char *text, uint64_t least, uint64_t most, uint64_t *count,
                        tn_error *err);

/* Above 0 and below 1: "0.05" or "5%". */
tn_status tn_read_fraction(const char *text, double *fraction, tn_error *err);

/* Not negative. */
tn_status tn_read_time(const char *text, double *time, tn_error *err);

/* What a time with a unit is converted to: seconds, if the model has no unit. */
typedef struct {
    tn_unit unit;
    tn_working_time working;
    unsigned met; /* gains bit u for each unit u that is read */
} tn_time_scale;

/* A time that may have a unit, such as "90" or "1h30m". `scale` is NULL until the model is known.
 */
tn_status tn_read_duration(const char *text, tn_time_scale *scale, double *time, tn_error *err);

/* Such times, between commas. */
tn_status tn_read_durations(const char *text, tn_time_scale *scale, tn_arena *arena,
                            tn_number_list *times, tn_error *err);

/* Numbers that are not negative, between commas. */
tn_status tn_read_numbers(const char *text, tn_arena *arena, tn_number_list *numbers,
                          tn_error *err);

/* Bytes, or with `per_second` bytes a second: "125MB/s", "1Gbps", "4GiB", "1e6". */
tn_status tn_read_bytes(const char *text, bool per_second, double *bytes, tn_error *err);

/* Flops a second: "1Gf", "2.5Gflop/s", "1e9". */
tn_status tn_read_flops(const char *text, double *flops, tn_error *err);

tn_status tn_read_keyword(const char *text, const char *const *keywords, size_t count,
                          uint32_t *index, tn_error *err);

/* Lists are short, and live in the arena so that a copy of the options can share them. */
tn_status tn_append_text(tn_texts *list, const char *text, tn_arena *arena, tn_error *err);

#endif
