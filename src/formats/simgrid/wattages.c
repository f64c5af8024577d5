#include "formats/simgrid/wattages.h"

#include <string.h>

#include "base/escape.h"
#include "base/number.h"

/* Reads up to three numbers between colons, and returns their count. */
static size_t take_state(const char **at, double watts[static 3])
{
    size_t count = 0;
    for (const char *next = *at; count < 3; next = *at + 1) {
        const char *end = tn_scan_number(tn_skip_space(next), &watts[count]);
        if (!end)
            break;
        count++;
        *at = tn_skip_space(end);
        if (**at != ':')
            break;
    }
    return count;
}

/* Both forms give idle:middle:all-cores for each state, and a line from the middle to the last. The
 * old middle is at one busy core, and the new at a load just above 0. */
void tn_print_current_wattages(FILE *stream, const char *old, double cores)
{
    for (const char *at = old;; old = ++at) {
        double watts[3];
        size_t count = take_state(&at, watts);
        if (count < 2 || (*at && *at != ',')) {
            tn_print_markup(stream, old);
            return;
        }
        fprintf(stream, "%s:", tn_exact_digits(watts[0]).text);
        if (count == 3) {
            double slope = cores > 1 ? (watts[2] - watts[1]) / (cores - 1) : 0;
            fprintf(stream, "%s:", tn_exact_digits(watts[1] - slope).text);
        }
        fputs(tn_exact_digits(watts[count - 1]).text, stream);
        if (!*at)
            return;
        fputc(',', stream);
    }
}
