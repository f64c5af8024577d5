#include "base/output.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

static void write_and_close(const char *path, tn_status status, const char *expected)
{
    tn_output output;
    REQUIRE_OK(tn_output_open(&output, path, &test_error));
    fputs("new", output.stream);
    CHECK_EQUAL(tn_outputs_close(&output, 1, status, &test_error), status);
    char *text = file_text(path);
    CHECK_TEXT(text, expected);
    free(text);
}

TEST(output, a_failure_leaves_the_old_file)
{
    write_and_close(scratch_file("kept", "old"), TN_EINPUT, "old");
}

TEST(output, a_link_stays_a_link)
{
    const char *link = scratch_path("link");
    REQUIRE(symlink(scratch_file("target", "old"), link) == 0);
    write_and_close(link, TN_OK, "new");
    char target[1024];
    CHECK(readlink(link, target, sizeof target) > 0);
}

TEST(output, a_full_disk_and_a_missing_folder_are_errors)
{
    tn_output output;
    REQUIRE_OK(tn_output_open(&output, "/dev/full", &test_error));
    fputs("text", output.stream);
    CHECK_FAILS(tn_outputs_close(&output, 1, TN_OK, &test_error), TN_EIO, "No space left");
    CHECK_FAILS(tn_output_open(&output, scratch_path("no/file"), &test_error), TN_EIO, "no/file");
}

static void check_holds(const char *path, const char *expected)
{
    char *text = file_text(path);
    CHECK_TEXT(text, expected);
    free(text);
}

TEST(output, a_link_to_no_file_yet_stays_too)
{
    const char *link = scratch_path("early-link");
    REQUIRE(symlink("late-target", link) == 0);
    write_and_close(link, TN_OK, "new");
    check_holds(scratch_path("late-target"), "new");
    const char *loop = scratch_path("loop");
    REQUIRE(symlink("loop", loop) == 0);
    CHECK_FAILS(tn_output_open(&(tn_output){0}, loop, &test_error), TN_EIO, "loop: cannot write");
}

TEST(output, a_file_with_two_names_keeps_both)
{
    const char *first = scratch_file("first-name", "old, and longer");
    const char *second = scratch_path("second-name");
    REQUIRE(link(first, second) == 0);
    write_and_close(first, TN_EINPUT, "old, and longer");
    write_and_close(first, TN_OK, "new");
    check_holds(second, "new");
}

TEST(output, the_owner_and_the_permissions_stay)
{
    const char *path = scratch_file("owned", "old");
    uid_t owner = getuid() == 0 ? 12345 : getuid(); /* only root can give a file away */
    gid_t group = getuid() == 0 ? 54321 : getgid();
    REQUIRE(chown(path, owner, group) == 0 && chmod(path, 0640) == 0);
    write_and_close(path, TN_OK, "new");
    struct stat file;
    REQUIRE(stat(path, &file) == 0);
    CHECK(file.st_uid == owner && file.st_gid == group && (file.st_mode & 0777) == 0640);
}

/* As a user who may write the file, but neither its folder nor its owner. */
TEST(output, a_file_in_a_closed_folder_is_written)
{
    const char *folder = scratch_path("closed");
    REQUIRE(mkdir(folder, 0755) == 0);
    const char *path = scratch_file("closed/file", "old");
    REQUIRE(chmod(path, 0666) == 0 && chmod(folder, 0555) == 0);
    pid_t child = fork();
    if (child == 0) {
        tn_output output;
        if (chdir(folder) != 0 || (getuid() == 0 && setuid(12345) != 0) ||
            tn_output_open(&output, "file", NULL) != TN_OK)
            _exit(EXIT_FAILURE);
        fputs("new", output.stream);
        _exit((int)tn_outputs_close(&output, 1, TN_OK, NULL));
    }
    int ending = -1;
    waitpid(child, &ending, 0);
    CHECK_EQUAL(ending, 0);
    check_holds(path, "new");
    chmod(folder, 0755);
}

TEST(output, a_name_may_be_as_long_as_any)
{
    char name[256] = {0};
    write_and_close(scratch_path(memset(name, 'n', sizeof name - 1)), TN_OK, "new");
}

TEST(output, one_that_fails_keeps_the_others_back)
{
    const char *kept = scratch_file("kept-back", "old");
    tn_output outputs[2];
    REQUIRE_OK(tn_output_open(&outputs[0], kept, &test_error));
    REQUIRE_OK(tn_output_open(&outputs[1], "/dev/full", &test_error));
    fputs("new", outputs[0].stream);
    fputs("new", outputs[1].stream);
    fflush(outputs[1].stream);
    CHECK(access(scratch_path("no/file"), F_OK) != 0); /* errno now tells of something else */
    CHECK_FAILS(tn_outputs_close(outputs, 2, TN_OK, &test_error), TN_EIO,
                "/dev/full: cannot write: No space left");
    check_holds(kept, "old");
}
