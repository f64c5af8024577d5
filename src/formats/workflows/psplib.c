/* PSPLIB's single-mode files (.sm): lines of "key : value", and then tables under headings. */
#include <string.h>

#include "base/text.h"
#include "formats/readers.h"
#include "formats/workflows/project.h"

#define JOBS_KEY "jobs (incl. supersource/sink"

static tn_status pass(tn_project *p, const char *words)
{
    const char *found = strstr(p->unread, words);
    if (!found)
        return tn_fail_at(p->err, p->where, "'%s' should follow, but does not", words);
    tn_project_move(p, found + strlen(words));
    return TN_OK;
}

static tn_status find_value(tn_project *p, const char *key)
{
    TN_TRY(pass(p, key));
    return pass(p, ":");
}

/* A table begins at the first line under its heading that begins with a digit. */
static tn_status find_table(tn_project *p, const char *heading)
{
    TN_TRY(pass(p, heading));
    const char *line = p->unread;
    do
        line = tn_skip_space(strchrnul(line, '\n'));
    while (*line && *line != '*' && !tn_is_digit(*line));
    tn_project_move(p, line);
    return TN_OK;
}

static tn_status refuse_resources(tn_project *p, const char *key, const char *kind)
{
    uint32_t count;
    TN_TRY(find_value(p, key));
    TN_TRY(tn_project_count(p, "the number of resources", 0, UINT32_MAX, &count));
    return count == 0 ? TN_OK
                      : tn_fail_at(p->err, p->where,
                                   "%s resources are not supported: a task gives back all that it "
                                   "takes of a pool",
                                   kind);
}

static tn_status read_sizes(tn_project *p)
{
    TN_TRY(find_value(p, JOBS_KEY));
    TN_TRY(tn_project_read_activity_count(p));
    TN_TRY(find_value(p, "- renewable"));
    TN_TRY(tn_project_read_resource_count(p));
    TN_TRY(refuse_resources(p, "- nonrenewable", "non-renewable"));
    return refuse_resources(p, "- doubly constrained", "doubly constrained");
}

/* The project's release date is a start-up. Its due date and costs are passed over. */
static tn_status read_information(tn_project *p)
{
    enum { NUMBER, JOBS, RELEASE_DATE, COLUMNS };
    uint32_t row[COLUMNS];
    TN_TRY(find_table(p, "PROJECT INFORMATION"));
    for (size_t i = 0; i < COLUMNS; i++)
        TN_TRY(tn_project_count(p, "the project's information", 0, UINT32_MAX, &row[i]));
    p->workflow.model->machine.runtime.start_up = row[RELEASE_DATE];
    tn_project_move(p, tn_skip_space(strchrnul(p->unread, '\n')));
    return tn_is_digit(*p->unread)
               ? tn_fail_at(p->err, p->where, "several projects in one file are not supported")
               : TN_OK;
}

/* Both tables begin a row with the job's number, and its modes or its mode. */
static tn_status begin_row(tn_project *p, uint32_t job)
{
    uint32_t number;
    uint32_t modes;
    TN_TRY(tn_project_count(p, "a job's number", 0, UINT32_MAX, &number));
    if (number != job)
        return tn_fail_at(p->err, p->where, "expected the row of job %u, but found %u", job,
                          number);
    TN_TRY(tn_project_count(p, "a count of modes", 1, UINT32_MAX, &modes));
    if (modes > 1)
        return tn_fail_at(p->err, p->where,
                          "job %u has several modes, which are not supported: a task has one time "
                          "and one set of needs",
                          job);
    return TN_OK;
}

static tn_status read_project(tn_project *p)
{
    TN_TRY(read_sizes(p));
    TN_TRY(read_information(p));
    TN_TRY(find_table(p, "PRECEDENCE RELATIONS"));
    for (uint32_t job = 1; job <= p->activity_count; job++) {
        TN_TRY(begin_row(p, job));
        TN_TRY(tn_project_read_successors(p, job));
    }
    TN_TRY(tn_project_expect_end(p, "the precedence relations"));
    TN_TRY(find_table(p, "REQUESTS/DURATIONS"));
    for (uint32_t job = 1; job <= p->activity_count; job++) {
        TN_TRY(begin_row(p, job));
        TN_TRY(tn_project_read_activity(p));
    }
    TN_TRY(tn_project_expect_end(p, "the requests"));
    TN_TRY(find_table(p, "AVAILABILITIES"));
    TN_TRY(tn_project_read_capacities(p));
    return tn_project_expect_end(p, "the availabilities");
}

bool tn_looks_like_psplib(const char *text)
{
    enum { HEAD = 2048 };
    return memmem(text, strnlen(text, HEAD), JOBS_KEY, strlen(JOBS_KEY));
}

tn_status tn_read_psplib(tn_model *model, const tn_source *source, const tn_reading *reading,
                         tn_error *err)
{
    tn_project project = tn_project_open(model, source, reading, err);
    model->format = "PSPLIB";
    return tn_project_close(&project, read_project(&project));
}
