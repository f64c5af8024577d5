/* The future events of all lanes.
 *
 * Most runs have few events pending. These lie in rows, where one vector scan finds the first of
 * every lane, and adding one is a store. Those that find no free row go to the lane's own calendar,
 * whose first time stands in row 0. So the cost of an event stays bounded for any net. */
#ifndef TN_KERNELS_AGENDA_H
#define TN_KERNELS_AGENDA_H

#include "kernels/calendar.h"
#include "stats/simd.h"

enum { TN_AGENDA_ROWS = 64 };

typedef struct {
    _Alignas(64) tn_lanes time[TN_AGENDA_ROWS]; /* infinite where there is no event */

    /* What the last scan found. */
    tn_lanes first;
    tn_lanes second;
    tn_lanes first_row; /* as a double, to share the vectors of the times */

    uint32_t item[TN_AGENDA_ROWS][TN_LANES];
    uint16_t free_rows[TN_LANES][TN_AGENDA_ROWS]; /* from `used` on */
    uint32_t used[TN_LANES];                      /* rows, with row 0 */
    uint32_t rows;                                /* that a scan must cover */
    uint32_t most_rows;
    tn_calendar overflow[TN_LANES];
} tn_agenda;

/* An empty agenda for so many lanes, each with at most `events` at once. NULL, with arena->failed
 * set, if memory runs out. */
tn_agenda *tn_agenda_create(size_t lanes, size_t events, tn_arena *arena);

/* These two are for the calendar's share. */
void tn_agenda_add_overflow(tn_agenda *agenda, size_t lane, uint32_t item, double time);
uint32_t tn_agenda_pop_overflow(tn_agenda *agenda, size_t lane);

/* Scans one lane again, after a pop, and returns its first item, if it has one. */
uint32_t tn_agenda_rescan(tn_agenda *agenda, size_t lane);

TN_INLINE void tn_agenda_add(tn_agenda *agenda, size_t lane, uint32_t item, double time)
{
    if (agenda->used[lane] == agenda->rows) {
        if (agenda->rows == agenda->most_rows) {
            tn_agenda_add_overflow(agenda, lane, item, time);
            return;
        }
        agenda->rows++;
    }
    size_t row = agenda->free_rows[lane][agenda->used[lane]++];
    agenda->time[row][lane] = time;
    agenda->item[row][lane] = item;
}

/* Few lanes at a time, so that what is found so far stays in registers. */
TN_INLINE void tn_agenda_scan(tn_agenda *agenda)
{
    enum { AT_ONCE = 8 };
    for (size_t lane = 0; lane < TN_LANES; lane += AT_ONCE) {
        double first[AT_ONCE];
        double second[AT_ONCE];
        double first_row[AT_ONCE];
#pragma omp simd
        for (size_t i = 0; i < AT_ONCE; i++) {
            first[i] = agenda->time[0][lane + i];
            second[i] = INFINITY;
            first_row[i] = 0;
        }
        for (size_t row = 1, rows = agenda->rows; row < rows; row++) {
            double number = (double)(int)row;
#pragma omp simd
            for (size_t i = 0; i < AT_ONCE; i++) {
                double time = agenda->time[row][lane + i];
                first_row[i] = tn_larger(first_row[i], time < first[i] ? number : 0);
                second[i] = tn_smaller(second[i], tn_larger(time, first[i]));
                first[i] = tn_smaller(time, first[i]);
            }
        }
        memcpy(agenda->first + lane, first, sizeof first);
        memcpy(agenda->second + lane, second, sizeof second);
        memcpy(agenda->first_row + lane, first_row, sizeof first_row);
    }
}

/* Removes the event that the last scan found first in a lane, and returns its item. The time of the
 * lane's next event is then in `second`. */
TN_INLINE uint32_t tn_agenda_pop(tn_agenda *agenda, size_t lane)
{
    size_t row = (size_t)(int)agenda->first_row[lane];
    if (row == 0)
        return tn_agenda_pop_overflow(agenda, lane);
    agenda->time[row][lane] = INFINITY;
    agenda->free_rows[lane][--agenda->used[lane]] = (uint16_t)row;
    return agenda->item[row][lane];
}

#endif
