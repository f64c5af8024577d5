#include "report/commands/command.h"
#include "report/csv.h"

static void put_tree(tn_result *result, const tn_outcome *outcome)
{
    tn_put_text(result, "output", outcome->convert.output);
    tn_put_text(result, "format", outcome->convert.format);
}

/* The file is the answer, and it may be standard output. */
static void write_text(tn_page *page, const tn_result *result)
{
    (void)page, (void)result;
}

const tn_report tn_convert_report = {
    .command = "convert", .tree = put_tree, .text = write_text, .csv = tn_write_fields_csv};
