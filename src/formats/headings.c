#include "formats/headings.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"

enum { MOST_WORDS = 8, LONGEST_WORD = 32, LONGEST_KEY = MOST_WORDS * LONGEST_WORD };

/* Spellings by falling certainty, from TN_HEADING_USUAL on, without spaces and marks. */
static const struct {
    const char *name;
    const char *spellings[TN_HEADING_DOUBTFUL];
} columns[TN_COLUMNS] = {
    [TN_COLUMN_TASK] = {"task",
                        {"id taskid activityid jobid",
                         "task name taskname activity activityname job jobname step",
                         "tasks activities jobs no nr num number taskno tasknumber activityno "
                         "activitynumber jobno jobnumber stepid stepno stepname code key uid "
                         "uniqueid identifier index row node nodeid label rule process operation",
                         "title description item summary stage act"}},
    [TN_COLUMN_TIME] =
        {"time",
         {"time mean duration runtime meantime meanduration",
          "durations times dur estimate estimates estimation expected average avg "
          "elapsed realtime walltime te",
          "work effort weight length servicetime bursttime cycletime computetime cputime "
          "timetaken timetocomplete leadtime",
          "cost"}},
    [TN_COLUMN_MIN] = {"min",
                       {"min optimistic", "minimum opt optimist best bestcase shortest",
                        "low lower", "a o to"}},
    [TN_COLUMN_MODE] = {"mode",
                        {"mostlikely",
                         "likely likeliest mostprobable probable realistic ml "
                         "likelycase mostlikelycase",
                         "mode typical nominal", "m tm"}},
    [TN_COLUMN_MAX] = {"max",
                       {"max pessimistic", "maximum pess pes pessimist worst worstcase longest",
                        "high upper", "b p tp"}},
    [TN_COLUMN_SD] = {"sd", {"sd std stdev stddev standarddeviation sigma", "stddeviation"}},
    [TN_COLUMN_PREDECESSORS] =
        {"predecessors",
         {"predecessors predecessor immediatepredecessors pred preds parents after depends "
          "dependson dependencies deps requires prerequisites",
          "dependency dep depend dependon dependenton dependsupon prerequisite prereq prereqs "
          "precedence precedences precedent precedents preceding precededby predecesor "
          "predecesors predecessores predec blockedby upstream needs waitsfor follows",
          "previous prev prior"}},
    [TN_COLUMN_SUCCESSORS] = {"successors",
                              {"successors successor",
                               "succ succs succeeding followedby followers precedes downstream",
                               "children next dependents"}},
    [TN_COLUMN_LAG] = {"lag", {"lag", "lags"}},
    [TN_COLUMN_PARENT] = {"parent", {"parent"}},
    [TN_COLUMN_LEVEL] = {"outline level", {"outlinelevel", "indentlevel indent wbslevel"}},
    [TN_COLUMN_WBS] = {"wbs", {"outlinenumber", "wbs wbscode wbsid wbsno wbsnumber"}},
    [TN_COLUMN_LINK_TYPE] = {"link type",
                             {"linktype", "dependencytype deptype relationship relationshiptype "
                                          "relation relationtype predecessortype"}},
    [TN_COLUMN_UNIT] = {"unit", {"timeunit", "durationunit durationunits timeunits", "unit units"}},
    [TN_COLUMN_CV] = {"cv", {"cv coefficientofvariation"}},
    [TN_COLUMN_DISTRIBUTION] = {"distribution", {"distribution dist"}},
    [TN_COLUMN_PROCESSOR] = {"processor", {"processor on host machine"}},
    [TN_COLUMN_PRIORITY] = {"priority", {"priority"}},
    [TN_COLUMN_BYTES] = {"bytes", {"bytes outputbytes", "outputsize"}},
    [TN_COLUMN_KIND] = {"kind", {"kind", "category", "type"}},
    [TN_COLUMN_CORES] = {"cores", {NULL, "cores cpus threads"}},
    [TN_COLUMN_MEMORY] = {"memory", {NULL, "memory mem ram"}},
    [TN_COLUMN_USES] = {"uses", {"uses pools"}},
    [TN_COLUMN_IO_BYTES] = {"io bytes", {"iobytes totalbytes"}},
    [TN_COLUMN_FAIL] = {"fail", {"fail failureprobability"}},
    [TN_COLUMN_RETRIES] = {"retries", {"retries maxretries"}},
    [TN_COLUMN_START] = {"start",
                         {NULL, "start started starttime startedat startdate begin actualstart"}},
    [TN_COLUMN_FINISH] = {"finish",
                          {NULL, "finish finished finishtime finishedat finishdate end ended "
                                 "endtime endedat enddate completedat actualfinish"}},
};

/* Words that add nothing to the heading of a task, a time or a link. */
#define FILLERS                                                                                   \
    "task tasks activity activities job id ids name names no list of the in estimated est "       \
    "expected planned plan normal original actual total required average avg execution exec run " \
    "processing elapsed wall working business calendar immediate immediately direct pert"
/* "Days" are a time, but a "Day" is a date. */
#define PLURAL_UNITS \
    "months weeks wks days workdays hours hrs minutes mins seconds secs sec milliseconds"
#define OTHER_TIMES                                                                          \
    "crash crashed remaining left spent variance var type cost format rate per slack float " \
    "early earliest late latest start finish end due deadline delay overdue since ago"
#define TIME_WORDS "time duration runtime estimate dur"

const char *tn_column_name(tn_column column)
{
    return columns[column].name;
}

static bool is_among(const char *word, const char *list)
{
    size_t length = strlen(word);
    for (const char *at = list; at && length > 0 && (at = strstr(at, word)); at++)
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

typedef struct {
    char at[MOST_WORDS][LONGEST_WORD];
    size_t count;
} word_list;

static bool is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

/* Lower-case words, split at marks and as in RunTime. None if they are too many or too long. */
static word_list split_words(const char *text, const char *end)
{
    word_list words = {0};
    size_t length = 0;
    for (const char *at = text; at < end; at++) {
        bool is_gap = strncmp(at, "\u00A0", 2) == 0;
        bool is_letter = tn_is_name_character(*at) && *at != '_' && !is_gap;
        at += is_gap;
        if (!is_letter || (length > 0 && is_capital(*at) && !is_capital(at[-1]) && at[-1] != 'i'))
            length = 0;
        if (!is_letter && *at != '#')
            continue;
        if ((length == 0 && words.count++ == MOST_WORDS) || length == LONGEST_WORD - 1)
            return (word_list){0};
        if (is_letter)
            words.at[words.count - 1][length++] = (char)(is_capital(*at) ? *at | 0x20 : *at);
        else
            memcpy(words.at[words.count - 1], "no", 2);
    }
    return words;
}

static word_list without(word_list words, const char *list)
{
    word_list rest = {0};
    for (size_t i = 0; i < words.count; i++)
        if (!is_among(words.at[i], list))
            memcpy(rest.at[rest.count++], words.at[i], LONGEST_WORD);
    return rest;
}

static bool has_any(const word_list *words, const char *list)
{
    return without(*words, list).count < words->count;
}

static size_t join(const word_list *words, char key[static LONGEST_KEY])
{
    size_t length = 0;
    *key = '\0';
    for (size_t i = 0; i < words->count; i++)
        length += (size_t)snprintf(key + length, LONGEST_KEY - length, "%s", words->at[i]);
    return length;
}

#define UNKNOWN ((tn_heading){.column = TN_COLUMNS, .bytes = 1})

static tn_heading look_up(const char *key)
{
    tn_heading found = UNKNOWN;
    for (found.column = 0; found.column < TN_COLUMNS; found.column++)
        for (found.certainty = TN_HEADING_USUAL; found.certainty <= TN_HEADING_DOUBTFUL;
             found.certainty++)
            if (is_among(key, columns[found.column].spellings[found.certainty - TN_HEADING_USUAL]))
                return found;
    found = UNKNOWN;
    if (is_among(key, PLURAL_UNITS)) {
        found.column = TN_COLUMN_TIME;
        found.certainty = TN_HEADING_LIKELY;
        found.unit = tn_unit_named(key);
    }
    return found;
}

/* Whether a unit or a number can follow a heading. */
static bool takes_suffix(tn_heading *heading, const char *suffix)
{
    tn_column column = heading->column;
    if (column == TN_COLUMN_BYTES || column == TN_COLUMN_MEMORY || column == TN_COLUMN_IO_BYTES)
        return (heading->bytes = tn_memory_unit(suffix)) > 0;
    if (column == TN_COLUMN_PREDECESSORS || column == TN_COLUMN_SUCCESSORS)
        return heading->is_numbered = !suffix[strspn(suffix, "0123456789")];
    heading->says_min = strcmp(suffix, "min") == 0;
    return tn_holds_times(column) && !heading->unit && (heading->unit = tn_unit_named(suffix));
}

/* A suffix of one letter must be a word of its own. */
static tn_heading match(word_list words)
{
    char key[LONGEST_KEY];
    size_t length = join(&words, key);
    tn_heading heading = look_up(key);
    for (size_t split = length; heading.column == TN_COLUMNS && split-- > 2;) {
        char first = key[split];
        if (!tn_unit_named(key + split) && tn_memory_unit(key + split) == 0 && !tn_is_digit(first))
            continue;
        if (split + 1 == length && !tn_is_digit(first) && words.at[words.count - 1][1])
            continue;
        key[split] = '\0';
        heading = look_up(key);
        key[split] = first;
        heading = takes_suffix(&heading, key + split) ? heading : UNKNOWN;
    }
    return heading;
}

static tn_heading at_best(tn_heading heading, tn_certainty certainty)
{
    heading.certainty = heading.certainty > certainty ? heading.certainty : certainty;
    return heading;
}

static bool describes_spread(tn_column column)
{
    return column >= TN_COLUMN_MIN && column <= TN_COLUMN_SD;
}

static tn_heading match_loosely(word_list words)
{
    tn_heading heading = match(words);
    if (heading.column < TN_COLUMNS)
        return heading;
    words = without(words, FILLERS);
    heading = match(words);
    if (heading.column <= TN_COLUMN_PARENT)
        return at_best(heading,
                       heading.column == TN_COLUMN_TASK ? TN_HEADING_POSSIBLE : TN_HEADING_LIKELY);
    heading = match(without(words, TIME_WORDS));
    if (describes_spread(heading.column) || heading.column == TN_COLUMN_LAG || heading.unit)
        return at_best(heading, TN_HEADING_LIKELY);
    heading = UNKNOWN;
    if (!has_any(&words, "duration " PLURAL_UNITS) || has_any(&words, OTHER_TIMES))
        return heading;
    heading.column = TN_COLUMN_TIME;
    heading.certainty = TN_HEADING_POSSIBLE;
    for (size_t i = 0; i < words.count; i++)
        heading.unit = words.at[i][1] && tn_unit_named(words.at[i]) ? tn_unit_named(words.at[i])
                                                                    : heading.unit;
    return heading;
}

static tn_unit unit_of_clock(const char *key)
{
    if (is_among(key, "hhmmss hmmss hms"))
        return TN_SECONDS;
    if (is_among(key, "hhmm hmm"))
        return TN_HOURS;
    return is_among(key, "mmss mss") ? TN_MINUTES : TN_NO_UNIT;
}

/* As in "Duration (days)" or "Time (optimistic)". The m of "Most likely (m)" is a symbol. */
static void read_note(tn_heading *heading, word_list words)
{
    char key[LONGEST_KEY];
    words = without(words, FILLERS " work");
    size_t length = join(&words, key);
    if (tn_memory_unit(key) > 0)
        heading->bytes = tn_memory_unit(key);
    tn_unit unit = tn_unit_named(key) ? tn_unit_named(key) : unit_of_clock(key);
    if (!heading->unit && !(heading->column == TN_COLUMN_MODE && strcmp(key, "m") == 0)) {
        heading->unit = unit;
        heading->says_min = strcmp(key, "min") == 0;
    }
    tn_heading point = look_up(key);
    if (!unit && length > 2 && heading->column == TN_COLUMN_TIME && describes_spread(point.column))
        heading->column = point.column;
    else
        heading->has_unknown_unit =
            !unit && length > 2 && tn_memory_unit(key) == 0 && point.column == TN_COLUMNS;
}

static bool mentions_money(const char *text)
{
    static const char *const currencies[] = {"$", "€", "£", "¥", "₹", "USD", "EUR", "GBP"};
    for (size_t i = 0; i < TN_LENGTH(currencies); i++)
        if (strstr(text, currencies[i]))
            return true;
    return false;
}

/* The first of two ASCII brackets or of one of full width; or else the end. */
static const char *find_bracket(const char *text, const char *narrow, const char *wide)
{
    const char *first = text + strcspn(text, narrow);
    const char *other = strstr(text, wide);
    return other && other < first ? other : first;
}

tn_heading tn_read_heading(const char *text)
{
    const char *note = find_bracket(text, "([", "\uFF08");
    if (text + strcspn(text, "={") < note) /* as in a line of DOT or YAML */
        return UNKNOWN;
    word_list words = split_words(text, note);
    tn_heading heading = match_loosely(words);
    note += *note ? tn_character_length(note) : 0;
    read_note(&heading, split_words(note, find_bracket(note, ")]", "\uFF09")));
    heading.says_mean = has_any(&words, "mean expected average avg te");
    heading.is_percentage = strchr(text, '%');
    bool takes_percentages = heading.column == TN_COLUMN_CV || heading.column == TN_COLUMN_SD ||
                             heading.column == TN_COLUMN_FAIL;
    if ((heading.is_percentage && !takes_percentages) || mentions_money(text))
        heading.column = TN_COLUMNS;
    return heading;
}
