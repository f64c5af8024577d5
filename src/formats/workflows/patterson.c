/* Patterson's format: the numbers of activities and of resources; the resources' capacities; and
 * for each activity its duration, its demands, and the count and the numbers of its successors. */
#include <string.h>

#include "base/text.h"
#include "formats/readers.h"
#include "formats/workflows/project.h"

enum { KEPT = 3 };

typedef struct {
    size_t count; /* SIZE_MAX if the line holds anything else */
    size_t first[KEPT];
} whole_numbers;

/* Those on the next line that is not blank. */
static whole_numbers scan_line(const char **text)
{
    whole_numbers line = {0};
    for (*text = tn_skip_space(*text); tn_is_digit(**text); *text += strspn(*text, " \t\r")) {
        for (; tn_is_digit(**text); ++*text)
            if (line.count < KEPT)
                line.first[line.count] = 10 * line.first[line.count] + (size_t)(**text - '0');
        line.count++;
    }
    line.count = **text && **text != '\n' ? SIZE_MAX : line.count;
    return line;
}

/* STG may also begin with two numbers. Its first task has no predecessors, so its next line is
 * three numbers that end in 0. */
bool tn_looks_like_patterson(const char *text)
{
    whole_numbers sizes = scan_line(&text);
    whole_numbers next = scan_line(&text);
    size_t resources = sizes.first[1];
    return sizes.count == 2 &&
           (resources == 0 || (next.count == resources && (resources != 3 || next.first[2] > 0)));
}

static tn_status read_project(tn_project *project)
{
    TN_TRY(tn_project_read_activity_count(project));
    TN_TRY(tn_project_read_resource_count(project));
    TN_TRY(tn_project_read_capacities(project));
    for (uint32_t activity = 1; activity <= project->activity_count; activity++) {
        TN_TRY(tn_project_read_activity(project));
        TN_TRY(tn_project_read_successors(project, activity));
    }
    return tn_project_expect_end(project, "the file");
}

tn_status tn_read_patterson(tn_model *model, const tn_source *source, const tn_reading *reading,
                            tn_error *err)
{
    tn_project project = tn_project_open(model, source, reading, err);
    model->format = "Patterson";
    return tn_project_close(&project, read_project(&project));
}
