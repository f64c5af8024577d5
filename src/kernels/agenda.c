#include "kernels/agenda.h"

tn_agenda *tn_agenda_create(size_t lanes, size_t events, tn_arena *arena)
{
    tn_agenda *agenda = TN_ARRAY(arena, tn_agenda, 1);
    if (!agenda)
        return NULL;
    /* A scan costs the same for one lane as for all, so few lanes get few rows. */
    agenda->most_rows = (uint32_t)(lanes * TN_AGENDA_ROWS / TN_LANES);
    agenda->rows = 1;
    for (size_t lane = 0; lane < TN_LANES; lane++) {
        agenda->used[lane] = 1;
        for (size_t row = 0; row < TN_AGENDA_ROWS; row++) {
            agenda->time[row][lane] = INFINITY;
            agenda->free_rows[lane][row] = (uint16_t)row;
        }
        if (lane < lanes && events >= agenda->most_rows)
            agenda->overflow[lane] = tn_calendar_create(events, arena);
    }
    return arena->failed ? NULL : agenda;
}

static void show_overflow(tn_agenda *agenda, size_t lane)
{
    agenda->time[0][lane] = tn_calendar_first_time(&agenda->overflow[lane]);
    agenda->item[0][lane] = tn_calendar_first_item(&agenda->overflow[lane]);
}

void tn_agenda_add_overflow(tn_agenda *agenda, size_t lane, uint32_t item, double time)
{
    tn_calendar_add(&agenda->overflow[lane], item, time);
    show_overflow(agenda, lane);
}

uint32_t tn_agenda_pop_overflow(tn_agenda *agenda, size_t lane)
{
    uint32_t item = tn_calendar_pop(&agenda->overflow[lane]);
    show_overflow(agenda, lane);
    agenda->second[lane] = tn_smaller(agenda->second[lane], agenda->time[0][lane]);
    return item;
}

uint32_t tn_agenda_rescan(tn_agenda *agenda, size_t lane)
{
    size_t best = 0;
    double first = agenda->time[0][lane];
    double second = INFINITY;
    for (size_t row = 1; row < agenda->rows; row++) {
        double time = agenda->time[row][lane];
        best = time < first ? row : best;
        second = tn_smaller(second, tn_larger(time, first));
        first = tn_smaller(time, first);
    }
    agenda->first[lane] = first;
    agenda->second[lane] = second;
    agenda->first_row[lane] = (double)best;
    return agenda->item[best][lane];
}
