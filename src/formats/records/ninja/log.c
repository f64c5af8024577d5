#include "formats/records/ninja/log.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/records/files.h"

enum { OLDEST_VERSION = 5, NEWEST_VERSION = 7 };
enum { START, END, MTIME, OUTPUT, HASH, FIELDS };

/* Seconds by which two readings of one build's date may differ. */
#define DATE_TOLERANCE 0.25

typedef struct {
    tn_ninja_log *log;
    tn_ninja_file *file;
    tn_error *err;
    TN_VECTOR(char) line;
    TN_VECTOR(uint32_t) latest; /* [statements]: its last entry, or TN_NONE */
    double tolerance;           /* wider where mtimes are whole seconds */
    size_t first_repeat;        /* the first entry of a statement that has one already */
} log_reader;

/* ninja has counted seconds, then nanoseconds, and on Windows 100 ns from the last day of 2000. */
static double seconds_since_1970(double mtime)
{
    return mtime > 1e17   ? mtime / 1e9
           : mtime > 1e12 ? mtime / 1e7 + 978296800
           : mtime > 0    ? mtime
                          : NAN;
}

static bool split_line(char *line, tn_ninja_entry *entry, char **output)
{
    char *fields[FIELDS];
    for (size_t i = 0; i < FIELDS; i++)
        if (!(fields[i] = strsep(&line, "\t")) || !*tn_skip_space(fields[i]))
            return false;
    if (!tn_parse_number(fields[START], &entry->start) ||
        !tn_parse_number(fields[END], &entry->end) ||
        !tn_parse_number(fields[MTIME], &entry->mtime) || entry->start < 0 ||
        entry->end < entry->start || entry->end > INT32_MAX || entry->mtime > (double)INT64_MAX)
        return false;
    entry->start /= 1000;
    entry->end /= 1000;
    entry->mtime = seconds_since_1970(entry->mtime);
    *output = fields[OUTPUT];
    return true;
}

static bool has_same_times(const tn_ninja_entry *a, const tn_ninja_entry *b)
{
    return a->start == b->start && a->end == b->end;
}

static bool has_same_mtime(const tn_ninja_entry *a, const tn_ninja_entry *b)
{
    return !(fabs(a->mtime - b->mtime) > 0);
}

/* Lines in a row that differ only in their unknown outputs are taken for one statement. */
static bool find_statement(log_reader *r, tn_ninja_entry *entry)
{
    tn_ninja_file *file = r->file;
    uint32_t *producer = &file->producers.at[entry->output];
    if (*producer == TN_NONE) {
        size_t count = r->log->entries.count;
        const tn_ninja_entry *last = count > 0 ? &r->log->entries.at[count - 1] : NULL;
        tn_ninja_statement unknown = {entry->output, TN_NONE, TN_NONE, .is_phony = true};
        if (last && file->statements.at[last->statement].rule == TN_NONE &&
            has_same_times(last, entry) && has_same_mtime(last, entry))
            *producer = last->statement;
        else if (TN_PUSH(file->statements, unknown))
            *producer = (uint32_t)file->statements.count - 1;
        else
            return false;
    }
    entry->statement = *producer;
    while (r->latest.count < file->statements.count)
        if (!TN_PUSH(r->latest, TN_NONE))
            return false;
    return true;
}

/* A statement has a line for each output, and compaction scatters them. */
static tn_status add_entry(log_reader *r, tn_ninja_entry entry, char *output)
{
    tn_ninja_log *log = r->log;
    entry.output = tn_ninja_path(r->file, output);
    if (entry.output == TN_NONE || !find_statement(r, &entry))
        return tn_no_memory(r->err);
    uint32_t *latest = &r->latest.at[entry.statement];
    if (*latest < log->entries.count) {
        tn_ninja_entry *known = &log->entries.at[*latest];
        if (has_same_times(known, &entry) &&
            (known->output != entry.output || has_same_mtime(known, &entry))) {
            known->mtime = fmax(known->mtime, entry.mtime);
            return TN_OK;
        }
        if (r->first_repeat == SIZE_MAX)
            r->first_repeat = log->entries.count;
    }
    if (entry.mtime > floor(entry.mtime))
        r->tolerance = DATE_TOLERANCE;
    *latest = (uint32_t)log->entries.count;
    return TN_PUSH(log->entries, entry) ? TN_OK : tn_no_memory(r->err);
}

/* ninja passes over a damaged line too: one is left whenever it is killed as it writes. */
static tn_status read_lines(log_reader *r, const tn_source *source, const tn_listener *listener)
{
    size_t damaged = 0;
    uint32_t first_damaged = 0;
    uint32_t line = 1;
    for (const char *at = source->text, *end; *at; at = end + (*end == '\n'), line++) {
        end = strchrnul(at, '\n');
        if (!TN_RESERVE(r->line, (size_t)(end - at) + 1) || !r->line.at)
            return tn_no_memory(r->err);
        *(char *)mempcpy(r->line.at, at, (size_t)(end - at)) = '\0';
        tn_ninja_entry entry = {.line = line};
        char *output;
        if (strchr("#", *tn_skip_space(r->line.at)))
            continue;
        if (split_line(r->line.at, &entry, &output))
            TN_TRY(add_entry(r, entry, output));
        else if (!*end)
            r->log->ends_in_mid_line = true;
        else if (damaged++ == 0)
            first_damaged = line;
    }
    if (r->log->entries.count == 0)
        return tn_fail_at(r->err, tn_at(source->file, first_damaged),
                          damaged ? "expected a start, an end, an mtime, an output and a hash"
                                  : "the log has no times: no command has ended");
    if (damaged > 0)
        tn_warn(listener, tn_at(source->file, first_damaged),
                "damaged lines are left out (%zu in all)", damaged);
    return TN_OK;
}

/* The times between which an entry's mtime puts the date of its build. */
typedef struct {
    double earliest;
    double latest;
} date_range;

static date_range date_by(const tn_ninja_log *log, const tn_ninja_file *file,
                          const tn_ninja_entry *entry)
{
    const tn_ninja_statement *statement = &file->statements.at[entry->statement];
    bool dates_start = log->version > 5 && !statement->restat && !statement->is_generator;
    return (date_range){entry->mtime - (dates_start ? entry->start : entry->end),
                        entry->mtime - entry->start};
}

/* An mtime may be older than its command, but not newer. */
double tn_ninja_build_date(const tn_ninja_log *log, const tn_ninja_file *file, tn_list build)
{
    double date = NAN;
    for (uint32_t i = 0; i < build.count; i++)
        date = fmax(date, date_by(log, file, &log->entries.at[build.first + i]).earliest);
    return date;
}

/* NaN where the output may be older than the command. */
static double latest_date_by(const log_reader *r, const tn_ninja_entry *entry)
{
    return r->file->statements.at[entry->statement].restat ? NAN : entry->mtime - entry->start;
}

/* Each build's clock starts from 0. After a short one the ends need not fall, but the date leaps.
 * So it does when a machine wakes from sleep, but not for a command that began with the build. */
static tn_status cut_into_builds(log_reader *r)
{
    tn_ninja_log *log = r->log;
    const tn_ninja_entry *entries = log->entries.at;
    double date = NAN;
    uint32_t first = 0;
    uint32_t *seen = TN_ARRAY(&r->file->arena, uint32_t, r->latest.count); /* an entry, plus 1 */
    if (!seen)
        return tn_no_memory(r->err);
    for (uint32_t i = 0; i <= log->entries.count; i++) {
        if (i == log->entries.count || (i > 0 && entries[i].end < entries[i - 1].end) ||
            seen[entries[i].statement] > first ||
            (entries[i].mtime - entries[i].end > date + r->tolerance &&
             entries[i].start < entries[first].start + 1)) {
            if (!TN_PUSH(log->builds, (tn_list){first, i - first}))
                return tn_no_memory(r->err);
            first = i;
            date = NAN;
        }
        if (i < log->entries.count) {
            uint32_t *latest = &seen[entries[i].statement];
            if (*latest == 0 || !(entries[i].mtime <= entries[*latest - 1].mtime))
                date = fmax(date, latest_date_by(r, &entries[i]));
            *latest = i + 1;
        }
    }
    return TN_OK;
}

/* Compaction leaves one entry of each statement, in no order. So it shows, before any repeat, as
 * "builds" that began before earlier ones ended. Returns how many it takes to have all of those. */
static size_t count_false_builds(const log_reader *r)
{
    const tn_ninja_log *log = r->log;
    size_t count = 0;
    double newest = NAN;
    for (size_t i = 0; i < log->builds.count; i++) {
        tn_list build = log->builds.at[i];
        if (build.first + build.count > r->first_repeat)
            break;
        double date = NAN;
        double newest_before = newest;
        for (uint32_t k = build.first; k < build.first + build.count; k++) {
            /* Only in v5 can one command have an older mtime than its build. */
            date = (log->version > 5 ? fmin : fmax)(date, latest_date_by(r, &log->entries.at[k]));
            newest = fmax(newest, log->entries.at[k].mtime);
        }
        if (date < newest_before - (r->tolerance > DATE_TOLERANCE ? r->tolerance : 0.02))
            count = i + 1;
    }
    return count;
}

static int compare(double a, double b)
{
    return (a > b) - (a < b);
}

/* Those without a date come first. */
static int by_date(const void *left, const void *right, void *reader)
{
    const log_reader *r = reader;
    return compare(fmax(-1, date_by(r->log, r->file, left).earliest),
                   fmax(-1, date_by(r->log, r->file, right).earliest));
}

static int by_end(const void *left, const void *right)
{
    const tn_ninja_entry *a = left;
    const tn_ninja_entry *b = right;
    return a->end != b->end ? compare(a->end, b->end) : compare(a->line, b->line);
}

/* Entries whose ranges of dates overlap are of one build. One without a date is of none. */
static tn_status sort_compacted(log_reader *r, size_t false_builds)
{
    tn_ninja_log *log = r->log;
    tn_ninja_entry *entries = log->entries.at;
    size_t old_count = log->builds.count;
    log->compacted =
        log->builds.at[false_builds - 1].first + log->builds.at[false_builds - 1].count;
    qsort_r(entries, log->compacted, sizeof *entries, by_date, r);
    for (uint32_t first = 0, end = 1; first < log->compacted; first = end++) {
        double latest = date_by(log, r->file, &entries[first]).latest;
        if (isnan(latest))
            continue;
        for (; end < log->compacted; end++) {
            date_range range = date_by(log, r->file, &entries[end]);
            if (range.earliest > latest + r->tolerance)
                break;
            latest = fmax(latest, range.latest);
        }
        qsort(&entries[first], end - first, sizeof *entries, by_end);
        if (!TN_PUSH(log->builds, (tn_list){first, end - first}))
            return tn_no_memory(r->err);
    }
    for (size_t i = false_builds; i < old_count; i++) {
        tn_list later = log->builds.at[i];
        if (!TN_PUSH(log->builds, later))
            return tn_no_memory(r->err);
    }
    log->builds.count -= old_count;
    memmove(log->builds.at, log->builds.at + old_count, log->builds.count * sizeof(tn_list));
    return TN_OK;
}

static tn_status read_log(log_reader *r, const tn_source *source, const tn_listener *listener)
{
    static const char signature[] = "# ninja log v";
    const char *text = tn_skip_space(source->text);
    double version = 0;
    if (strncmp(text, signature, strlen(signature)) != 0)
        return tn_fail_at(r->err, tn_at(source->file, 1), "this is not a log of ninja's");
    tn_scan_number(text + strlen(signature), &version);
    if (version < OLDEST_VERSION || version > NEWEST_VERSION)
        return tn_fail_at(r->err, tn_at(source->file, 1),
                          "ninja's log v%g is not supported: this release reads v%d to v%d",
                          version, OLDEST_VERSION, NEWEST_VERSION);
    r->log->version = (int)version;
    r->log->saved_at = tn_modified_at(source->file);
    TN_TRY(read_lines(r, source, listener));
    TN_TRY(cut_into_builds(r));
    size_t false_builds = count_false_builds(r);
    return false_builds > 0 ? sort_compacted(r, false_builds) : TN_OK;
}

tn_status tn_parse_ninja_log(tn_ninja_log *log, const tn_source *source, tn_ninja_file *file,
                             const tn_listener *listener, tn_error *err)
{
    log_reader r = {log, file, err, .tolerance = 1 + DATE_TOLERANCE, .first_repeat = SIZE_MAX};
    tn_status status = read_log(&r, source, listener);
    free(r.line.at);
    free(r.latest.at);
    return status;
}

void tn_ninja_log_free(tn_ninja_log *log)
{
    free(log->entries.at);
    free(log->builds.at);
}
