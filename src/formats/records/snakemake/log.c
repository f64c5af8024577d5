#include "formats/records/snakemake/log.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/records/files.h"
#include "formats/records/timestamp.h"

enum { INPUT, OUTPUT, JOBID, REASON, WILDCARDS, THREADS, RESOURCES, FIELDS };

static const char *const field_names[FIELDS] = {"input",     "output",  "jobid",    "reason",
                                                "wildcards", "threads", "resources"};

/* The lines that announce a job, or its failure. */
typedef struct {
    enum { NO_BLOCK, START_BLOCK, ERROR_BLOCK } type;
    char *rule;
    char *message;
    char *fields[FIELDS];
    bool is_checkpoint;
    bool is_in_group;
    uint32_t line;
} block;

typedef struct {
    tn_snakemake_log *log;
    uint32_t line;
    tn_error *err;
    double clock;
    double clock_shift; /* the hours by which local time has been put back */
    block block;
    bool is_in_table;
    bool has_group;               /* indented blocks are its members */
    uint32_t group;               /* its job, once it has a member */
    const char *checkpoint;       /* an output of the last that ended */
    tn_names numbers;             /* as Snakemake gives them, for one run */
    TN_VECTOR(uint32_t) numbered; /* [numbers]: the job */
} log_parser;

/* What follows a prefix; NULL if the text does not begin so. */
static char *after(char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static double number_at(const char *text)
{
    double number;
    return text && tn_scan_number(text, &number) && number >= 0 ? floor(fmin(number, 1e9)) : 0;
}

double tn_snakemake_resource(const char *list, const char *name)
{
    size_t length = strlen(name);
    for (const char *item = list; item; item = strchr(item, ',')) {
        item += strspn(item, ", ");
        double amount;
        if (strncmp(item, name, length) == 0 && item[length] == '=')
            return tn_scan_number(item + length + 1, &amount) && amount >= 0 ? amount : NAN;
    }
    return NAN;
}

static tn_snakemake_rule *find_rule(tn_snakemake_log *log, const char *name)
{
    uint32_t rule = tn_names_add(&log->rule_names, name);
    if (rule == TN_NONE ||
        (rule == log->rules.count && !TN_PUSH(log->rules, (tn_snakemake_rule){0})))
        return NULL;
    return &log->rules.at[rule];
}

/* NULL if no job has that number, or if that job has ended: a subworkflow counts anew. */
static tn_snakemake_job *find_open_job(const log_parser *p, const char *number)
{
    uint32_t index = number ? tn_names_find(&p->numbers, number) : TN_NONE;
    tn_snakemake_job *job =
        index < p->numbered.count ? &p->log->jobs.at[p->numbered.at[index]] : NULL;
    return job && isnan(job->ran.finish) ? job : NULL;
}

/* A name may be followed by notes in brackets, such as (pipe) or (retrieve from storage). */
static tn_status add_files(log_parser *p, uint32_t job, char *list, bool is_output)
{
    for (char *name = list, *next; name; name = next) {
        char *end = strstr(name, ", ");
        next = end ? end + 2 : NULL;
        end = end ? end : strchr(name, '\0');
        *end = '\0';
        for (char *note; end > name && end[-1] == ')' &&
                         (note = memrchr(name, '(', (size_t)(end - name))) && note > name &&
                         note[-1] == ' ' && !tn_is_digit(note[1]);)
            *(end = note - 1) = '\0';
        if (!TN_PUSH(p->log->files, (tn_snakemake_file){job, is_output, name}))
            return tn_no_memory(p->err);
    }
    return TN_OK;
}

/* Where a message hides a job's files, the reason for it names those that matter in a fresh run. */
static void take_files_from_reason(block *b)
{
    for (char *rest = b->fields[REASON], *part; (part = strsep(&rest, ";"));) {
        char *outputs = after(tn_trim(part), "Missing output files: ");
        char *inputs = after(tn_trim(part), "Input files updated by another job: ");
        b->fields[OUTPUT] = outputs ? outputs : b->fields[OUTPUT];
        b->fields[INPUT] = inputs ? inputs : b->fields[INPUT];
    }
}

/* A reason lists its files in another order in each run. */
static const char *least_name(const char *list, tn_arena *arena)
{
    const char *least = NULL;
    for (char *rest = tn_arena_copy(arena, list), *name; (name = strsep(&rest, ","));)
        if (*(name = tn_trim(name)) && (!least || strcmp(name, least) < 0))
            least = name;
    return least || arena->failed ? least : "job";
}

static tn_status add_job(log_parser *p, const block *b)
{
    tn_snakemake_log *log = p->log;
    const char *wildcards = b->fields[WILDCARDS];
    const char *id = b->rule ? b->rule : *b->message ? b->message : "job";
    if (wildcards)
        id = tn_arena_format(&log->arena, "%s[%s]", id, wildcards);
    else if (!b->rule && b->fields[OUTPUT])
        id = least_name(b->fields[OUTPUT], &log->arena);
    const char *unique = id;
    for (size_t n = log->jobs.count; unique && tn_names_find(&log->ids, unique) != TN_NONE; n++)
        unique = tn_arena_format(&log->arena, "%s#%zu", id, n + 1);
    tn_snakemake_job job = {.rule = b->rule,
                            .message = b->message,
                            .resources = b->fields[RESOURCES],
                            .ran = {p->clock, NAN, 0},
                            .line = b->line};
    if (!unique || tn_names_add(&log->ids, unique) == TN_NONE || !TN_PUSH(log->jobs, job))
        return tn_no_memory(p->err);
    return TN_OK;
}

static tn_status add_member(log_parser *p, uint32_t index, const block *b)
{
    tn_snakemake_log *log = p->log;
    tn_snakemake_job *job = &log->jobs.at[index];
    job->members++;
    job->ran.cores = (uint32_t)fmin(job->ran.cores + fmax(1, number_at(b->fields[THREADS])),
                                    log->is_remote ? 1 : TN_MAX_CORES);
    job->hides_files |= !b->rule && !b->fields[OUTPUT] && !b->fields[INPUT];
    job->checkpoint_output = b->is_checkpoint ? b->fields[OUTPUT] : job->checkpoint_output;
    log->begun++;

    uint32_t number = tn_names_add(&p->numbers, b->fields[JOBID]);
    tn_snakemake_rule *rule = find_rule(log, b->rule ? b->rule : "");
    if (!rule || number == TN_NONE || (number == p->numbered.count && !TN_PUSH(p->numbered, 0)))
        return tn_no_memory(p->err);
    p->numbered.at[number] = index;
    /* A job beyond the table's count exists only because of a checkpoint. */
    if (++rule->begun > rule->planned && b->rule && p->checkpoint &&
        !TN_PUSH(log->files, (tn_snakemake_file){index, false, p->checkpoint}))
        return tn_no_memory(p->err);
    TN_TRY(add_files(p, index, b->fields[INPUT], false));
    return add_files(p, index, b->fields[OUTPUT], true);
}

static tn_status close_block(log_parser *p)
{
    block b = p->block;
    p->block = (block){0};
    tn_snakemake_job *open = find_open_job(p, b.fields[JOBID]);
    if (open && b.type == ERROR_BLOCK)
        open->ran.start = NAN;
    if (b.type != START_BLOCK || !b.fields[JOBID] || isnan(p->clock))
        return TN_OK;
    bool joins_group = b.is_in_group && p->group != TN_NONE;
    if (open && !joins_group) {
        open->failures++;
        open->ran.start = p->clock;
    }
    if (!b.rule)
        take_files_from_reason(&b);
    if (!open && !joins_group)
        TN_TRY(add_job(p, &b));
    if (!joins_group)
        p->group = (uint32_t)(open ? (size_t)(open - p->log->jobs.at) : p->log->jobs.count - 1);
    return open ? TN_OK : add_member(p, p->group, &b);
}

/* "rule align:", "localcheckpoint split:", or with a message "Job 3: Aligning a". */
static bool parse_heading(char *text, block *b)
{
    char *number = after(text, "Job ");
    size_t digits = number ? strspn(number, "0123456789") : 0;
    if (digits > 0 && number[digits] == ':') {
        number[digits] = '\0';
        b->fields[JOBID] = number;
        b->message = tn_trim(number + digits + 1);
        return true;
    }
    text = after(text, "local") ? after(text, "local") : text;
    b->is_checkpoint = after(text, "checkpoint ");
    b->rule = after(text, b->is_checkpoint ? "checkpoint " : "rule ");
    char *colon = b->rule ? b->rule + strcspn(b->rule, " :") : NULL;
    if (!colon || colon == b->rule || strcmp(colon, ":") != 0)
        return false;
    *colon = '\0';
    return true;
}

/* `text` is "3." or "3 (Rule: align)". */
static void end_job(log_parser *p, char *text)
{
    char *rule = strstr(text, "(Rule: ");
    text[strspn(text, "0123456789")] = '\0';
    tn_snakemake_job *job = find_open_job(p, text);
    if (!job || isnan(job->ran.start)) {
        p->log->never_begun++;
        return;
    }
    p->log->ended++;
    if (rule && !job->rule) {
        rule += strlen("(Rule: ");
        job->rule = strsep(&rule, ")");
    }
    if (++job->members_ended == job->members)
        job->ran.finish = p->clock;
    p->checkpoint = job->checkpoint_output ? job->checkpoint_output : p->checkpoint;
}

/* "align 3 ..." under "Job stats:", and "3 align" under the older "Job counts:". */
static tn_status parse_table_row(log_parser *p, char *text)
{
    char *second = tn_trim(text + strcspn(text, " \t"));
    text[strcspn(text, " \t")] = '\0';
    const char *name = tn_is_digit(*text) ? second : text;
    uint32_t count = (uint32_t)number_at(tn_is_digit(*text) ? text : second);
    p->is_in_table = *name && strcmp(name, "total") != 0;
    if (!p->is_in_table || count == 0)
        return TN_OK;
    tn_snakemake_rule *rule = find_rule(p->log, name);
    if (!rule)
        return tn_no_memory(p->err);
    rule->planned += count;
    p->log->planned += count;
    return TN_OK;
}

static bool begins_with_any(char *text, const char *const *prefixes)
{
    while (*prefixes && !after(text, *prefixes))
        prefixes++;
    return *prefixes;
}

static void parse_limit(tn_snakemake_log *log, char *text)
{
    if (after(text, "resources: ")) {
        log->resources = after(text, "resources: ");
    } else if (log->limit == 0 && (after(text, "cores: ") || strstr(text, " nodes: "))) {
        log->is_remote = !after(text, "cores: ");
        log->limit = number_at(strchr(text, ':') + 2);
    }
}

/* A line about the run as a whole. */
static void parse_notice(log_parser *p, char *text)
{
    static const char *const stops[] = {
        "Complete log",  "Exiting because a job", "Terminating processes", "Cancelling snakemake",
        "Shutting down", "Will exit after",       "At least one job did",  NULL};
    tn_snakemake_log *log = p->log;
    char *total = after(text + strspn(text, "0123456789"), " of ");
    if (total && strstr(total, " steps ("))
        log->planned = (size_t)fmax(0, (double)(log->ended + log->never_begun) + number_at(total) -
                                           number_at(text));
    if (after(text, "Provided "))
        parse_limit(log, after(text, "Provided "));
    if (after(text, "Job stats:") || after(text, "Job counts:")) {
        p->is_in_table = true;
        log->has_stopped = false;
    }
    log->has_stopped |= begins_with_any(text, stops);
    log->is_dry_run |= after(text, "This was a dry-run") != NULL;
    log->has_nothing_to_do |= after(text, "Nothing to be done") != NULL;
}

/* Returns what follows a timestamp, or NULL if the line has none. */
static char *take_timestamp(char *text, double *time)
{
    char *end = *text == '[' ? strchr(text, ']') : NULL;
    if (!end)
        return NULL;
    *end = '\0';
    *time = tn_parse_timestamp(text + 1);
    return isnan(*time) ? NULL : tn_trim(end + 1);
}

/* Times are local. A fall of more than a minute is taken for the end of summer time. */
static void set_clock(log_parser *p, double time)
{
    if (time + p->clock_shift < p->clock - 60)
        p->clock_shift += 3600;
    p->clock = fmax(p->clock, time + p->clock_shift);
}

static bool take_field(block *b, char *text)
{
    char *colon = strchr(text, ':');
    if (!colon || b->type == NO_BLOCK)
        return false;
    *colon = '\0';
    uint32_t field = tn_keyword_index(text, field_names, FIELDS);
    *colon = ':';
    if (field != TN_NONE && !b->fields[field] && (!b->message || field == REASON))
        b->fields[field] = tn_trim(colon + 1);
    return field != TN_NONE;
}

static tn_status parse_line(log_parser *p, char *line)
{
    bool is_indented = tn_is_space(*line);
    char *text = tn_trim(line);
    double time;
    char *rest = take_timestamp(text, &time);
    if (rest) {
        TN_TRY(close_block(p));
        set_clock(p, time);
        text = rest;
    }
    if (p->is_in_table && !rest)
        return parse_table_row(p, text);
    if (take_field(&p->block, text))
        return TN_OK;
    block next = {START_BLOCK, .line = p->line};
    char *ended = after(text, "Finished job ") ? after(text, "Finished job ")
                                               : after(text, "Finished jobid: ");
    if (after(text, "group job ") || after(text, "Group job ")) {
        p->has_group = true;
        p->group = TN_NONE;
    } else if (after(text, "Error in ") || strcmp(text, "jobs:") == 0) {
        TN_TRY(close_block(p));
        p->block.type = ERROR_BLOCK;
    } else if (ended) {
        TN_TRY(close_block(p));
        end_job(p, ended);
    } else if (p->block.type != ERROR_BLOCK && parse_heading(text, &next)) {
        TN_TRY(close_block(p));
        next.is_in_group = p->has_group = p->has_group && is_indented;
        p->block = next;
    } else if (!is_indented) {
        parse_notice(p, text);
    }
    return TN_OK;
}

tn_status tn_parse_snakemake_log(tn_snakemake_log *log, const tn_source *source, tn_error *err)
{
    log_parser p = {.log = log, .line = 1, .err = err, .clock = NAN};
    char *rest = tn_arena_copy(&log->arena, source->text);
    tn_status status = rest ? TN_OK : tn_no_memory(err);
    for (char *line; status == TN_OK && (line = strsep(&rest, "\n")); p.line++)
        status = parse_line(&p, line);
    if (status == TN_OK)
        status = close_block(&p);
    log->last_time = p.clock;
    log->silence = tn_writer_silent_for(source->file);
    tn_names_free(&p.numbers);
    free(p.numbered.at);
    return status;
}

void tn_snakemake_log_free(tn_snakemake_log *log)
{
    free(log->jobs.at);
    tn_names_free(&log->ids);
    free(log->files.at);
    tn_names_free(&log->rule_names);
    free(log->rules.at);
    tn_arena_free(&log->arena);
}
