#include <string.h>

#include "report/text/text.h"

static void print_submodels(FILE *stream, const tn_result *result)
{
    const char *lead = "states of the submodels: ";
    TN_EACH_MEMBER (member, result) {
        if (strncmp(member->key, "states.", strlen("states.")) == 0) {
            fprintf(stream, "%s%.0f", lead, tn_number_of(result, member->key));
            lead = ", ";
        }
    }
    if (tn_result_get(result, "lump_buffer"))
        tn_print_count(stream, "; lumps are cut to ", result, "lump_buffer", "waiting place");
    fputc('\n', stream);
}

void tn_print_method(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    fprintf(stream, "%s, %s: %s", tn_text_of(result, "method"),
            tn_flag_of(result, "exact") ? "exact" : "approximate", tn_text_of(result, "how"));
    static const char *const counts[][2] = {{"states", "state"}, {"iterations", "iteration"}};
    for (size_t i = 0; i < TN_LENGTH(counts); i++)
        if (tn_number_of(result, counts[i][0]) > 0)
            tn_print_count(stream, ", ", result, counts[i][0], counts[i][1]);
    if (tn_result_get(result, "residual"))
        fprintf(stream, ", residual %.1g", tn_number_of(result, "residual"));
    if (tn_number_of(result, "accuracy") > 0)
        fprintf(stream, ", numerical error about %.1g", tn_number_of(result, "accuracy"));
    fputc('\n', stream);
    if (tn_result_get(result, "submodels"))
        print_submodels(stream, result);
}
