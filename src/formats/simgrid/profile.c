#include "formats/simgrid/profile.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"

/* A number, or a law with its parameters. */
typedef struct {
    double first;
    double largest;
    bool is_random;
} quantity;

typedef struct {
    tn_simgrid_profile profile;
    bool has_gaps; /* dates count from the event before */
    bool loops;
    bool has_events;
    double last_date;
    double elapsed; /* 0 as long as all events are at time 0 */
    double wait;    /* before it repeats */
} scan;

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, " \t");
}

static bool take_word(const char **at, const char *word)
{
    size_t length = strlen(word);
    if (strncmp(*at, word, length) != 0 || ((*at)[length] && !tn_is_space((*at)[length])))
        return false;
    *at = skip_blanks(*at + length);
    return true;
}

static bool take_number(const char **at, double *number)
{
    const char *end = tn_is_space(**at) ? NULL : tn_scan_number(*at, number);
    if (end)
        *at = skip_blanks(end + strcspn(end, " \t\r\n")); /* SimGrid passes over a unit */
    return end != NULL;
}

static bool take_quantity(const char **at, quantity *q)
{
    static const struct {
        const char *name;
        int parameters;
    } laws[] = {{"EXP", 1},  {"EXPONENTIAL", 1}, {"UNIF", 2},  {"UNIFORM", 2},
                {"NORM", 2}, {"NORMAL", 2},      {"GAUSS", 2}, {"GAUSSIAN", 2}};
    *q = (quantity){0};
    size_t law = 0;
    while (law < TN_LENGTH(laws) && !take_word(at, laws[law].name))
        law++;
    q->is_random = law < TN_LENGTH(laws);
    if (!q->is_random)
        take_word(at, "DET");
    double second = 0;
    bool read = take_number(at, &q->first) &&
                (!q->is_random || laws[law].parameters == 1 || take_number(at, &second));
    q->largest = fmax(q->first, second);
    return read;
}

/* These return what is wrong, or NULL. */
static const char *scan_event(scan *s, const char *at)
{
    quantity date;
    quantity value;
    if (!take_quantity(&at, &date) || !take_quantity(&at, &value))
        return "expected a date and a value";
    if (date.first < 0 || value.first < 0)
        return "a date or a value cannot be negative: a state is 1 for on, and 0 for off";
    if (!s->has_gaps && date.first < s->last_date)
        return "the dates are not in order";
    s->last_date = date.first;
    s->elapsed += date.largest;
    s->has_events = true;
    s->profile.is_random = s->profile.is_random || date.is_random || value.is_random;
    if (s->elapsed == 0)
        s->profile.initial = value.is_random ? NAN : value.first;
    return NULL;
}

static const char *scan_line(scan *s, const char *at)
{
    if (strchr("#%\r\n", *at))
        return NULL;
    if (take_word(&at, "STOCHASTIC")) {
        s->has_gaps = true;
        s->loops = s->loops || take_word(&at, "LOOP");
        return NULL;
    }
    if (!take_word(&at, "LOOPAFTER") && !take_word(&at, "PERIODICITY"))
        return scan_event(s, at);
    if (!take_number(&at, &s->wait) || s->wait < 0)
        return "expected the time after which the profile repeats";
    s->loops = true;
    return NULL;
}

tn_status tn_scan_simgrid_profile(const char *text, tn_where where, tn_simgrid_profile *profile,
                                  tn_error *err)
{
    scan s = {.profile.initial = NAN};
    size_t first_line = where.line;
    for (const char *at = text; *at; where.line += *at == '\n', at += *at != '\0') {
        const char *fault = scan_line(&s, skip_blanks(at));
        if (fault)
            return tn_fail_at(err, where, "%s", fault);
        at += strcspn(at, "\r\n");
    }
    if (s.loops && s.has_events && s.elapsed + s.wait == 0)
        return tn_fail_at(err, tn_at(where.file, first_line), "the profile repeats in no time");
    *profile = s.profile;
    return TN_OK;
}
