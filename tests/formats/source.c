#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "reading.h"

#define MODEL \
    "<tasknet version='1'>\r\n<graph><task id='Größe &amp; é' mean='2'/></graph></tasknet>"
#define DECLARED(encoding) "<?xml version='1.0' encoding='" encoding "'?>\n" MODEL
#define MARK "\xEF\xBB\xBF"

/* `mode` is zlib's: "wT" writes plain bytes. */
static const char *save(const char *text, const char *encoding, const char *mode)
{
    char bytes[1024];
    char *input = (char *)text;
    char *output = bytes;
    size_t left = strlen(text);
    size_t room = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    REQUIRE(iconv(converter, &input, &left, &output, &room) == 0);
    iconv_close(converter);
    const char *path = scratch_path("encoded");
    gzFile file = gzopen(path, mode);
    REQUIRE(gzwrite(file, bytes, (unsigned)(output - bytes)) > 0 && gzclose(file) == Z_OK);
    return path;
}

static void check_reads(const char *path)
{
    tn_model model;
    REQUIRE_OK(read_path(&model, path, NULL));
    CHECK_TEXT(tn_name(&model.graph.names, 0), "Größe & é");
    tn_model_free(&model);
}

static void check_fails(const char *path, tn_status status, const char *message)
{
    tn_model model;
    CHECK_FAILS(read_path(&model, path, NULL), status, message);
    tn_model_free(&model);
}

TEST(formats_source, every_encoding_gives_the_same_name)
{
    static const char *const cases[][2] = {
        {MODEL, "UTF-8"},
        {MARK MODEL, "UTF-8"},
        {"\n\n" DECLARED("UTF-8"), "UTF-8"},
        {DECLARED("UTF-16"), "UTF-8"},
        {MARK DECLARED("UTF-16"), "UTF-16LE"},
        {MARK DECLARED("UTF-8"), "UTF-16BE"},
        {MODEL, "UTF-16LE"},
        {MODEL, "UTF-16BE"},
        {MARK MODEL, "UTF-32LE"},
        {DECLARED("ISO-8859-1"), "ISO-8859-1"},
        {DECLARED("macintosh"), "MACINTOSH"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        check_reads(save(cases[i][0], cases[i][1], "wT"));
        check_reads(save(cases[i][0], cases[i][1], "w"));
        CHECK_TEXT(test_warnings, "");
    }
    check_reads(save(MODEL, "ISO-8859-1", "wT"));
    CHECK_CONTAINS(test_warnings, ":2: this is not UTF-8");
}

TEST(formats_source, a_dash_is_standard_input)
{
    int saved = dup(STDIN_FILENO);
    FILE *file = fopen(save(MODEL, "UTF-8", "w"), "r");
    REQUIRE(file && dup2(fileno(file), STDIN_FILENO) == STDIN_FILENO);
    fclose(file);
    check_reads("-");
    dup2(saved, STDIN_FILENO);
    close(saved);
}

TEST(formats_source, unreadable_files_are_explained)
{
    check_fails(scratch_path("absent"), TN_EIO, "absent: No such file");
    check_fails("nets", TN_EIO, "nets: Is a directory");
    const char *path = save(MODEL, "UTF-8", "w");
    REQUIRE(truncate(path, 40) == 0);
    check_fails(path, TN_EINPUT, "cut short");
    path = scratch_file("padded", "one\ntwo");
    REQUIRE(truncate(path, 40) == 0);
    check_fails(path, TN_EINPUT, ":2: this is not a text file");

    static const refusal cases[] = {
        {"", "is empty"},
        {MARK " \n", "is empty"},
        {"\nhello", ":2: unknown format"},
        {"\n<feed/>", ":2: unknown format <feed>"},
        {DECLARED("no-such"), "unknown encoding 'no-such'"},
        {"<!-- nothing -->", "malformed XML"},
        {"<!-- a -->\nstray" MODEL, ":2: malformed XML: expected the first element"},
        {"{\"name\": \"\\u0000\"}", ":1: a string cannot hold"},
        {"<tasknet version='1'>\n<graph>\n", "ends too early"},
        {"\n<tasknet version='1'>\n<graph></tasknet>", ":3: malformed XML"},
        {MODEL "\n<more/>", ":3: malformed XML"},
        {"<!DOCTYPE tasknet [<!ENTITY e 'x'>]>" MODEL, "declares the entity 'e'"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

TEST(formats_source, no_other_file_is_loaded)
{
    char text[2048];
    const char *other = scratch_file("other.dtd", "<!ENTITY e '5'>");
    snprintf(text, sizeof text,
             "<!DOCTYPE tasknet SYSTEM '%s'>"
             "<tasknet version='1'><graph><task id='a' mean='1&e;'/></graph></tasknet>",
             other);
    check_fails(scratch_file("input", text), TN_EINPUT, "'e' not defined");
    snprintf(text, sizeof text, "<!DOCTYPE tasknet [<!ENTITY %% p SYSTEM '%s'> %%p;]>" MODEL,
             other);
    check_fails(scratch_file("input", text), TN_EINPUT, "declares the entity 'p'");
    snprintf(text, sizeof text, "<!DOCTYPE tasknet SYSTEM '%s'>" MODEL, other);
    check_reads(scratch_file("input", text));
}

static const char *repeat(const char *head, const char *middle, int times, const char *tail)
{
    const char *path = scratch_path("long");
    FILE *file = fopen(path, "w");
    REQUIRE(file);
    fputs(head, file);
    while (times-- > 0)
        fputs(middle, file);
    fputs(tail, file);
    REQUIRE(fclose(file) == 0);
    return path;
}

TEST(formats_source, lines_are_right_past_65535)
{
    check_fails(repeat("<tasknet version='1'><graph>\n", "<edge from='a' to='b'/>\n", 70000,
                       "<task\nid='a'\nmean='-1'/></graph></tasknet>"),
                TN_EINPUT, ":70002: mean -1");
}

TEST(formats_source, a_long_quotation_does_not_hide_the_cause)
{
    check_fails(repeat("<tasknet version='1'><graph><task id='a' mean='", "(", 5000, "'/>"),
                TN_EINPUT, "nested");
    check_fails(repeat("task,time\na,", "é", 5000, "\n"), TN_EINPUT, "é...é");
    CHECK_CONTAINS(test_error.message, "é' is not a number");
}

TEST(formats_source, attributes_are_limited)
{
    check_fails(repeat("<adag", " a='>'", 10001, "/>"), TN_ELIMIT, "more than 10000 attributes");
}

TEST(formats_source, nesting_is_limited)
{
    check_fails(repeat("<adag>", "<a>", 1000, ""), TN_ELIMIT, "nested more than 200");
    check_fails(repeat("{\"a\":", "[", 100000, ""), TN_EINPUT, "depth");
}
