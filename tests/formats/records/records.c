#include "records.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "commands.h"
#include "formats/reading.h"

const char *fresh_folder(void)
{
    static char path[512];
    static int count;
    snprintf(path, sizeof path, "%s%d", scratch_path("record"), ++count);
    REQUIRE(mkdir(path, 0700) == 0);
    return path;
}

void write_in(const char *folder, const char *name, const char *text)
{
    char path[600];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "w");
    REQUIRE(file);
    fputs(text, file);
    fclose(file);
}

bool system_tells_of_writers(void)
{
    int descriptor = open(scratch_file("leased", "x"), O_RDONLY);
    bool has_leases = fcntl(descriptor, F_SETLEASE, F_RDLCK) == 0;
    close(descriptor);
    return has_leases;
}

double replay(const char *format, ...)
{
    char words[1000];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    return number(
        answer_to("simulate %s --distribution deterministic --engine native --replications 2",
                  words),
        "completion/mean");
}

tn_task_id task_of(const tn_model *model, const char *id)
{
    tn_task_id task = tn_names_find(&model->graph.names, id);
    REQUIRE(task != TN_NONE);
    return task;
}

bool has_edge(const tn_model *model, const char *from, const char *to)
{
    return !isnan(packets_between(model, from, to));
}

const char *kind_of(const tn_model *model, const char *id)
{
    return tn_name(&model->graph.kinds, tn_profile_of(&model->graph, task_of(model, id)).kind);
}

const char *pool_of(const tn_model *model, const char *id)
{
    tn_list uses = tn_profile_of(&model->graph, task_of(model, id)).uses;
    return uses.count ? tn_name(&model->machine.pool_names, model->graph.uses.at[uses.first].pool)
                      : "";
}
