/* A file that we do not read is named for what it is. */
#include <stdio.h>
#include <zlib.h>

#include "reading.h"

TEST(formats_foreign, each_is_named_with_what_to_do)
{
    static const refusal cases[] = {
        {"PK\3\4\x14[Content_Types].xml xl/workbook.xml",
         "an Excel workbook: save its sheet of tasks as CSV"},
        {"PK\3\4\x14notes.txt", "a ZIP archive"},
        {"\xD0\xCF\x11\xE0\xA1\xB1", "an Excel workbook or an MS Project plan"},
        {"%PDF-1.7\n", "a PDF document"},
        {"\xFD\x37zXZ", "packed with xz"},
        {"<?xml version='1.0'?>\n<Project "
         "xmlns='http://schemas.microsoft.com/project'><Tasks/></Project>",
         "a plan of MS Project: export its tasks as CSV"},
        {"<project gantt-divider-location='300'/>", "a plan of GanttProject"},
        {"<platform version='4.1'/>", "give a task graph, and this with --platform"},
        {"<!DOCTYPE html>\n<html lang=en><body>", "a web page"},
        {"# ours\nname: build\njobs:\n  test:\n    needs: [lint]\n", "this is YAML"},
        {"pegasus: '5.0'\nname: diamond\n", "a Pegasus 5 workflow"},
        {"rule all:\n    input: 'a'\n", "a Snakefile"},
        {"graph TD\n a --> b{ok}\n", "a Mermaid diagram"},
        {"[{\"id\": 1}]", "a JSON list"},
        {"A;10;-\nB;4;A\nC;7;A\nD;1;B,C\n",
         ":1: this is a table without a header: add a first row such as task;time;predecessors"},
        {"Dear all,\nthe build is slow.\n", "unknown format"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

static void append(const char *path, const char *mode, const char *text, unsigned size)
{
    gzFile file = gzopen(path, mode);
    REQUIRE(file);
    gzwrite(file, text, size);
    gzclose(file);
}

static tn_status count_tasks(const char *path, size_t *tasks)
{
    tn_model model;
    tn_status status = read_path(&model, path, NULL);
    *tasks = model.graph.tasks.count;
    tn_model_free(&model);
    return status;
}

TEST(formats_foreign, nothing_after_gzip_data_is_lost)
{
    const char *path = scratch_path("tasks.csv.gz");
    size_t tasks;
    append(path, "w", "task,time\na,1\n", 14);
    append(path, "a", "b,1\n", 4);
    append(path, "aT", "\0\0", 2);
    REQUIRE_OK(count_tasks(path, &tasks));
    CHECK_EQUAL(tasks, 2);
    append(path, "aT", "c,1\n", 4);
    CHECK_FAILS(count_tasks(path, &tasks), TN_EINPUT, "6 bytes follow the gzip data");
}
