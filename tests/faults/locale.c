/* A caller's locale changes nothing that the library reads or writes. */
#include <locale.h>
#include <stdlib.h>

#include "base/memory.h"
#include "commands.h"

/* The C library's localedef makes one, since a machine need not have any installed. */
static void build_comma_locale(void)
{
    char line[4096];
    snprintf(line, sizeof line, "localedef -c -f %s -i %s %s >/dev/null 2>&1",
             scratch_file("characters", "<code_set_name> ANSI_X3.4-1968\nCHARMAP\n"
                                        "<U0000>..<U007F> \\x00\nEND CHARMAP\n"),
             scratch_file("numbers", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\n"
                                     "grouping 3\nEND LC_NUMERIC\n"),
             scratch_path("comma"));
    /* It complains of the categories that are left out. NOLINTNEXTLINE(cert-env33-c) */
    REQUIRE(system(line) != -1);
}

/* All that a command says and writes. A line that ends in a space gets a path. */
static char *transcript(const char *line, const char *locale)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    setenv("LOCPATH", scratch_path(""), 1);
    REQUIRE(stream && setlocale(LC_NUMERIC, locale));
    unsetenv("LOCPATH");
    CHECK_TEXT(localeconv()->decimal_point, *locale == 'C' ? "." : ",");

    const char *path = scratch_path("localised");
    tn_result *result = NULL;
    test_warnings[0] = '\0';
    if (try_command(&result, "%s%s", line, strchr(line, '\0')[-1] == ' ' ? path : "") != TN_OK)
        fprintf(stream, "refused: %s", test_error.message);
    for (tn_format format = TN_FORMAT_TEXT; result && format <= TN_FORMAT_CSV; format++)
        CHECK_EQUAL(tn_result_write(result, format, stream, &test_error), TN_OK);
    setlocale(LC_NUMERIC, "C");

    char *file = file_text(path);
    fprintf(stream, "%s%s", test_warnings, file ? file : "");
    fclose(stream);
    free(file);
    remove(path);
    tn_result_destroy(result);
    return text;
}

static void check_same(const char *line, bool refused)
{
    char *plain = transcript(line, "C");
    char *local = transcript(line, "comma");
    check_that(refused == (strncmp(plain, "refused", 7) == 0), __FILE__, __LINE__, "%s", plain);
    CHECK_TEXT(local, plain);
    free(plain);
    free(local);
}

TEST(locale, a_decimal_comma_changes_nothing)
{
    static const char *const lines[] = {
        "convert fuzz/seeds/laws.xml --set n=2.5 --to model --output ",
        "convert fuzz/seeds/inline.json --to wfformat --output ",
        "convert fuzz/seeds/chain.dax --reference-speed 0.5 --to dot --output ",
        "convert fuzz/seeds/densities.PNPRO --to pnpro --output ",
        "convert fuzz/seeds/pair.net --to pnml --output ",
        "convert nets/mm1k.pnml --to net-dot --output ",
        "schedule nets/diamond.dot --speeds 1.5,2 --bandwidth 0.5GB/s --output ",
        "simulate nets/release.csv --distribution erlang:0.6 --replications 9 --at 2.5 --cdf ",
        "simulate nets/all-constructs.xml --engine native --replications 9 --samples ",
        "simulate nets/diamond.dot --platform nets/platforms/two-sites.xml --replications 2",
        "compare nets/diamond.dot --speeds 1,2.5 --engine native --replications 9",
        "sweep nets/mm1k.pnml --method markov --vary lambda=0.5:0.7:0.1",
        "solve nets/mm1k.pnml --time 1.5 --measure E{#jobs*0.5}",
        "solve nets/powerpc-measured.xml --faster CPU=1.5",
        "solve nets/fork-join-stream.xml",
        "solve nets/diamond.dot --method convolution --no-check --cdf ",
        "validate nets/diamond.dot --engine native --replications 100",
    };
    build_comma_locale();
    for (size_t i = 0; i < TN_LENGTH(lines); i++)
        check_same(lines[i], false);
    check_same("info nets/mm1k.pnml --set K=1.5", true);
}
