#include "sim/sojourn.h"

#include <stdlib.h>

size_t tn_followed_count(const tn_question *question)
{
    size_t count = 0;
    for (size_t i = 0; i < question->measure_count; i++)
        count += question->measures[i].station_count > 0;
    return count;
}

void tn_sojourns_init(tn_sojourns *sojourns, const tn_net *net, const tn_question *question,
                      tn_sojourn_sample *samples, tn_arena *arena)
{
    *sojourns = (tn_sojourns){.samples = samples,
                              .kind = TN_ARRAY(arena, uint32_t, net->places.count),
                              .lines = TN_ARRAY(arena, tn_waiting_line, net->places.count)};
    if (arena->failed)
        return;
    sojourns->places = net->places.count;
    uint32_t kind = 0;
    for (const tn_measure *m = question->measures; m < question->measures + question->measure_count;
         m++) {
        kind += m->station_count > 0;
        for (size_t i = 0; i < m->station_count; i++)
            sojourns->kind[m->stations[i]] = kind;
    }
}

void tn_sojourns_free(tn_sojourns *sojourns)
{
    for (size_t place = 0; place < sojourns->places; place++)
        free(sojourns->lines[place].arrivals.at);
}

static bool enter(tn_waiting_line *line, double arrival)
{
    if (line->arrivals.count == line->arrivals.capacity && 2 * line->first > line->arrivals.count) {
        line->arrivals.count -= line->first;
        memmove(line->arrivals.at, line->arrivals.at + line->first,
                line->arrivals.count * sizeof arrival);
        line->first = 0;
    }
    return TN_PUSH(line->arrivals, arrival);
}

static void keep(tn_sojourn_sample *sample, tn_sojourn sojourn)
{
    if (sample->seen++ % (UINT64_C(1) << sample->halvings) != 0)
        return;
    if (sample->count == TN_MOST_SOJOURNS) {
        sample->count /= 2;
        sample->halvings++;
        for (size_t i = 0; i < sample->count; i++)
            sample->kept[i] = sample->kept[2 * i];
    }
    sample->kept[sample->count++] = sojourn;
}

/* A firing's changes, with how many customers of one kind have been taken from them so far. */
typedef struct {
    const tn_change *next;
    const tn_change *end;
    uint32_t kind;
    tn_tokens taken;
} leavers;

/* Takes the next customer that the firing removes from a station. False if there is none. */
static bool take_leaver(tn_sojourns *s, leavers *l, double *arrival)
{
    for (; l->next < l->end; l->next++, l->taken = 0) {
        tn_waiting_line *line = &s->lines[l->next->place];
        if (s->kind[l->next->place] == l->kind && l->taken < -l->next->change &&
            line->first < line->arrivals.count) {
            l->taken++;
            *arrival = line->arrivals.at[line->first++];
            return true;
        }
    }
    return false;
}

static bool follow_kind(tn_sojourns *s, leavers l, double time)
{
    const tn_change *end = l.end;
    for (const tn_change *change = l.next; change < end; change++) {
        for (tn_tokens n = 0; s->kind[change->place] == l.kind && n < change->change; n++) {
            double arrival = time;
            take_leaver(s, &l, &arrival);
            if (!enter(&s->lines[change->place], arrival))
                return false;
        }
    }
    for (double arrival; take_leaver(s, &l, &arrival);)
        keep(&s->samples[l.kind - 1], (tn_sojourn){time, time - arrival});
    return true;
}

tn_status tn_follow_customers(tn_sojourns *sojourns, const tn_change *changes, size_t count,
                              double now, tn_error *err)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t kind = sojourns->kind[changes[i].place];
        bool is_new = kind != 0;
        for (size_t earlier = 0; is_new && earlier < i; earlier++)
            is_new = sojourns->kind[changes[earlier].place] != kind;
        if (is_new && !follow_kind(sojourns, (leavers){changes + i, changes + count, kind, 0},
                                   sojourns->epoch + now))
            return tn_no_memory(err);
    }
    return TN_OK;
}
