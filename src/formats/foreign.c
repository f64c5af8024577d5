#include "formats/foreign.h"

#include <string.h>

#include "base/names.h"
#include "base/text.h"

#define AS_CSV "as CSV, with the columns task, time and predecessors"
#define WITH_TIMES "and give --calibrate a table of task and time"
#define WORKBOOK "this is a workbook: save its sheet of tasks " AS_CSV
#define PLAN(tool) "this is a plan of " tool ": export its tasks " AS_CSV
#define PACKED(how) "this is packed with " how ": unpack it first, for only gzip is read"

enum { HEAD = 4096 };

typedef struct {
    const char *start;
    const char *within; /* or NULL */
    const char *message;
} signature;

const char *tn_explain_binary(const char *bytes, size_t size)
{
    static const signature signatures[] = {
        {"PK\3\4", "xl/w", "this is an Excel workbook: save its sheet of tasks " AS_CSV},
        {"PK\3\4", "opendocument.spreadsheet", WORKBOOK},
        {"PK\3\4", "Index/Document.iwa", WORKBOOK},
        {"PK\3\4", "word/document", "this is a Word document: save its table of tasks " AS_CSV},
        {"PK\3\4", NULL, "this is a ZIP archive or a workbook: unpack it, or save it " AS_CSV},
        {"\xD0\xCF\x11\xE0", "MSProject", PLAN("MS Project")},
        {"\xD0\xCF\x11\xE0", NULL,
         "this is an Excel workbook or an MS Project plan: save its tasks " AS_CSV},
        {"\xAC\xED", "projity", PLAN("ProjectLibre")},
        {"%PDF-", NULL, "this is a PDF document: copy its tasks to a table, and save that " AS_CSV},
        {"SQLite format 3", NULL, "this is an SQLite database: export its tasks " AS_CSV},
        {"PAR1\x15", NULL, "this is a Parquet table: export it " AS_CSV},
        {"\x89PNG", NULL, "this is a picture: give the file that it was drawn from"},
        {"\xFF\xD8\xFF", NULL, "this is a picture: give the file that it was drawn from"},
        {"BZh", "1AY&SY", PACKED("bzip2")},
        {"\xFD\x37zXZ", NULL, PACKED("xz")},
        {"\x28\xB5\x2F\xFD", NULL, PACKED("zstd")},
        {"7z\xBC\xAF", NULL, PACKED("7-Zip")},
    };
    for (const signature *s = signatures; s < signatures + TN_LENGTH(signatures); s++)
        if (strncmp(bytes, s->start, strlen(s->start)) == 0 &&
            (!s->within || memmem(bytes, size, s->within, strlen(s->within))))
            return s->message;
    return size > 512 && strlen(bytes) < 100 && memcmp(bytes + 257, "ustar", 5) == 0 ? PACKED("tar")
                                                                                     : NULL;
}

static bool head_has(const char *text, const char *part)
{
    return memmem(text, strnlen(text, HEAD), part, strlen(part));
}

const char *tn_explain_xml(const char *root, const char *text)
{
    static const signature signatures[] = {
        {"project", "schemas.microsoft.com/project", PLAN("MS Project")},
        {"project", "<Tasks>", PLAN("MS Project")},
        {"project", "gantt-divider-location", PLAN("GanttProject")},
        {"project", "<taskproperties", PLAN("GanttProject")},
        {"APIBusinessObjects", NULL, PLAN("Primavera")},
        {"Workbook", NULL, WORKBOOK},
        {"platform", NULL,
         "this is a SimGrid platform: give a task graph, and this with --platform"},
        {"definitions", "BPMN", "this is a BPMN diagram: convert it to PNML, as pm4py or ProM can"},
        {"graphml", NULL, "this is GraphML: convert it to DOT with graphml2gv, " WITH_TIMES},
        {"svg", NULL, "this is a picture: give the file that it was drawn from"},
        {"html", NULL, "this is a web page: give the file itself, not the page that shows it"},
    };
    for (const signature *s = signatures; s < signatures + TN_LENGTH(signatures); s++)
        if (tn_same_keyword(root, s->start) && (!s->within || head_has(text, s->within)))
            return s->message;
    return NULL;
}

static const char *next_line(const char *text)
{
    text = strchrnul(text, '\n');
    return text + (*text != '\0');
}

static bool has_line(const char *text, const char *start)
{
    for (; *text; text = next_line(text))
        if (strncmp(text, start, strlen(start)) == 0)
            return true;
    return false;
}

/* Its first two lines that say anything begin with "key:" or "- ". */
static bool is_yaml(const char *text)
{
    size_t lines = 0;
    for (; *(text = tn_skip_space(text)) && lines < 2; text = next_line(text)) {
        if (*text == '#' || *text == '%' || strncmp(text, "---", 3) == 0)
            continue;
        const char *end = text + strcspn(text, ":,;\t\n ");
        if (strncmp(text, "- ", 2) != 0 && !(*end == ':' && (!end[1] || tn_is_space(end[1]))))
            return false;
        lines++;
    }
    return lines == 2;
}

const char *tn_explain_text(const char *text)
{
    static const signature lines[] = {
        {"version https://git-lfs", NULL,
         "this is a Git LFS pointer: fetch the file with git lfs pull"},
        {"ERMHDR", NULL, PLAN("Primavera")},
        {"MPX,", NULL, PLAN("MS Project")},
        {"pegasus:", NULL,
         "this is a Pegasus 5 workflow in YAML: give a DAX, or WfFormat of a run"},
        {"cwlVersion:", NULL,
         "this is a CWL workflow in YAML: write its graph with cwltool --print-dot, " WITH_TIMES},
        {"rule ",
         "input:", "this is a Snakefile: give the log of a run, or the output of snakemake --dag"},
        {"process ", "script:",
         "this is a Nextflow script: run it with -with-dag dag.dot "
         "-with-trace, and give that graph with --calibrate and the trace"},
        {"from airflow", NULL,
         "this is an Airflow DAG: write its graph with airflow dags show, " WITH_TIMES},
        {"flowchart ", NULL, "this is a Mermaid diagram: have its tool write DOT instead"},
        {"graph ", "-->", "this is a Mermaid diagram: have its tool write DOT instead"},
        {"gantt", "dateFormat", "this is a Mermaid chart: write its tasks " AS_CSV},
        {"NODE_COUNT ", NULL, "this is daggen's own format: run daggen with --dot"},
    };
    for (const signature *s = lines; s < lines + TN_LENGTH(lines); s++)
        if (has_line(text, s->start) && (!s->within || strstr(text, s->within)))
            return s->message;
    if (*text == '[' && strchr("{[\"", *tn_skip_space(text + 1)))
        return "this is a JSON list, and not WfFormat: write its tasks " AS_CSV;
    return is_yaml(text) ? "this is YAML, which is not read: write its tasks " AS_CSV : NULL;
}
