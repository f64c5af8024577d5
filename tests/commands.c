#include "commands.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static model_command *command_named(const char *name)
{
    static const struct {
        const char *name;
        model_command *run;
    } commands[] = {{"info", tn_info},       {"simulate", tn_simulate}, {"schedule", tn_schedule},
                    {"compare", tn_compare}, {"solve", tn_solve},       {"validate", tn_validate},
                    {"convert", tn_convert}, {"optimize", tn_optimize}, {"predict", tn_predict}};
    size_t i = 0;
    while (strcmp(commands[i].name, name) != 0)
        REQUIRE(++i < TN_LENGTH(commands));
    return commands[i].run;
}

TN_PRINTF(2, 0) static tn_status run_line(tn_result **result, const char *format, va_list arguments)
{
    char line[4096];
    vsnprintf(line, sizeof line, format, arguments);
    char *rest = line;
    const char *name = strsep(&rest, " ");
    model_command *run = strcmp(name, "sweep") == 0 ? NULL : command_named(name);
    const char *path = strsep(&rest, " ");

    tn_options *options = tn_options_create();
    tn_options_on_warning(options, test_listener.warning, NULL);
    tn_status status = TN_OK;
    for (const char *word; status == TN_OK && (word = strsep(&rest, " "));) {
        if (!*word)
            continue;
        const tn_option *option = tn_option_find(word + 2);
        const char *value = option && tn_option_argument(option) ? strsep(&rest, " ") : NULL;
        status = tn_options_set(options, word + 2, value, &test_error);
    }
    tn_model *model = NULL;
    if (status == TN_OK)
        status = run ? tn_model_read(path, options, &model, &test_error)
                     : tn_sweep(path, options, result, &test_error);
    if (status == TN_OK && run)
        status = run(model, options, result, &test_error);
    tn_model_destroy(model);
    tn_options_destroy(options);
    return status;
}

tn_status try_command(tn_result **result, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    tn_status status = run_line(result, format, arguments);
    va_end(arguments);
    return status;
}

const tn_result *answer_to(const char *format, ...)
{
    static tn_result *kept[8];
    static size_t next;
    tn_result **slot = &kept[next++ % TN_LENGTH(kept)];
    tn_result_destroy(*slot);
    *slot = NULL;
    va_list arguments;
    va_start(arguments, format);
    tn_status status = run_line(slot, format, arguments);
    va_end(arguments);
    REQUIRE_OK(status);
    return *slot;
}

const tn_result *member(const tn_result *result, const char *path)
{
    char copy[256];
    snprintf(copy, sizeof copy, "%s", path);
    for (char *rest = copy, *key; (key = strsep(&rest, "/"));) {
        bool in_list = tn_result_count(result) > 0 && !tn_result_key(tn_result_at(result, 0));
        result =
            in_list ? tn_result_at(result, strtoul(key, NULL, 10)) : tn_result_get(result, key);
    }
    return result;
}

double number(const tn_result *result, const char *path)
{
    if (!member(result, path))
        abandon_test("the result lacks", path, __FILE__, __LINE__);
    return tn_result_number(member(result, path));
}

const char *text_of(const tn_result *result, const char *path)
{
    return tn_result_text(member(result, path));
}

double standard_error(const tn_result *result, const char *path)
{
    return (number(member(result, path), "ci/1") - number(member(result, path), "ci/0")) / 2 / 1.96;
}

char *printed(const tn_result *result, tn_format format)
{
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE(stream != NULL);
    CHECK_EQUAL(tn_result_write(result, format, stream, &test_error), TN_OK);
    fclose(stream);
    return text;
}

const char *model_with(const char *content)
{
    char text[8192];
    snprintf(text, sizeof text, "<tasknet version='1'>%s</tasknet>", content);
    return scratch_file("model.xml", text);
}
