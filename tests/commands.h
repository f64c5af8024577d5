/* Commands through the public interface, written as on the command line. */
#ifndef TN_TESTS_COMMANDS_H
#define TN_TESTS_COMMANDS_H

#include "check.h"
#include "tasknet/tasknet.h"

typedef tn_status model_command(const tn_model *, const tn_options *, tn_result **, tn_error *);

/* Runs "COMMAND MODEL --option value ...", whose words are separated by single spaces. Errors go
 * to test_error, and warnings to test_warnings. */
tn_status try_command(tn_result **result, const char *format, ...) TN_PRINTF(2, 3);

/* As above, but a failure ends the test. The result stays valid for the next 7 calls. */
const tn_result *answer_to(const char *format, ...) TN_PRINTF(1, 2);

#define CHECK_REFUSED(status, part, ...) \
    CHECK_FAILS(try_command(&(tn_result *){NULL}, __VA_ARGS__), status, part)

/* Follows keys and indices, as in "completion/cdf/0/1". NULL if there is no such member. */
const tn_result *member(const tn_result *result, const char *path);

/* A missing number ends the test. */
double number(const tn_result *result, const char *path);

/* NULL if there is no such text. */
const char *text_of(const tn_result *result, const char *path);

/* The standard error behind the 95% interval "ci" of a record. */
double standard_error(const tn_result *result, const char *path);

/* That the "mean" of a record lies within four standard errors of the truth. */
#define CHECK_AGREES(result, path, truth)                                                     \
    check_near(number(member(result, path), "mean"), truth, 4 * standard_error(result, path), \
               path, __FILE__, __LINE__)

/* A result as it is printed. The caller frees it. */
char *printed(const tn_result *result, tn_format format);

/* Writes a model file with this content, and returns its path. */
const char *model_with(const char *content);

#endif
