/* Under mpirun or srun, the processes form a team. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cli.h"

enum { STUDY_TAG, INPUT_TAG, REPORT_TAG };

/* What a rank tells the others: at first of its standard input, and at last how it fared. */
struct cli_rank_report {
    bool reads_input;
    off_t input_size;
    bool was_cut_off;
    tn_status status;
    tn_error error;
};

enum { PIECE = 1 << 16 };

/* Once a call is refused, some rank has left, and the team is at an end. */
static bool went_well(cli_ranks *ranks, relay_outcome outcome)
{
    ranks->was_cut_off = outcome != RELAY_DONE;
    return !ranks->was_cut_off;
}

static bool exchange(void *context, const void *mine, size_t size, void *all)
{
    cli_ranks *ranks = context;
    return !ranks->was_cut_off &&
           went_well(ranks, relay_gather(&ranks->relay, STUDY_TAG, mine, size, all));
}

/* ---- Standard input, which mpirun gives to one rank only ---- */

static tn_status cannot_share(tn_error *err)
{
    return FAIL(err, TN_EIO, "cannot share standard input among the ranks: %s", strerror(errno));
}

static tn_status copy_own_input(int copy, off_t *size, tn_error *err)
{
    char piece[PIECE];
    for (ssize_t count; (count = read(STDIN_FILENO, piece, sizeof piece)) != 0; *size += count)
        if (count < 0 || write(copy, piece, (size_t)count) != count)
            return cannot_share(err);
    return TN_OK;
}

static tn_status spread_input(cli_ranks *ranks, int root, int copy, bool takes, tn_error *err)
{
    char piece[PIECE];
    off_t size = ranks->reports[root].input_size;
    for (off_t at = 0; at < size; at += PIECE) {
        size_t count = size - at < PIECE ? (size_t)(size - at) : PIECE;
        if (ranks->relay.rank == root && pread(copy, piece, count, at) != (ssize_t)count)
            return cannot_share(err);
        if (!went_well(ranks, relay_broadcast(&ranks->relay, INPUT_TAG, root, piece, count)))
            return FAIL(err, TN_EENGINE, "another rank has failed");
        if (takes && write(copy, piece, count) != (ssize_t)count)
            return cannot_share(err);
    }
    return TN_OK;
}

static bool lacks_input(const struct cli_rank_report *report)
{
    return report->reads_input && report->input_size == 0;
}

/* A rank that was given input keeps it. The others get that of the first such rank. */
static tn_status fill_copy(cli_ranks *ranks, bool reads_input, int copy, tn_error *err)
{
    struct cli_rank_report mine = {.reads_input = reads_input};
    if (reads_input && copy_own_input(copy, &mine.input_size, err) != TN_OK)
        return TN_EIO;
    if (!went_well(ranks,
                   relay_gather(&ranks->relay, INPUT_TAG, &mine, sizeof mine, ranks->reports)))
        return FAIL(err, TN_EENGINE, "another rank has failed");
    int root = -1;
    bool wanted = false;
    for (int rank = ranks->relay.size; rank-- > 0;) {
        root = ranks->reports[rank].input_size > 0 ? rank : root;
        wanted = wanted || lacks_input(&ranks->reports[rank]);
    }
    if (wanted && root < 0)
        return FAIL(err, TN_EINPUT, "standard input is empty on every rank that reads it");
    return wanted ? spread_input(ranks, root, copy, lacks_input(&mine), err) : TN_OK;
}

static tn_status share_input(cli_ranks *ranks, bool reads_input, tn_error *err)
{
    int copy = memfd_create("input", MFD_CLOEXEC);
    if (copy < 0)
        return cannot_share(err);
    tn_status status = fill_copy(ranks, reads_input, copy, err);
    if (status == TN_OK && reads_input &&
        (lseek(copy, 0, SEEK_SET) != 0 || dup2(copy, STDIN_FILENO) < 0))
        status = cannot_share(err);
    close(copy);
    return status;
}

/* ---- Joining and leaving ---- */

tn_status join_ranks(cli_ranks *ranks, tn_options *options, bool reads_input, tn_error *err)
{
    *ranks = (cli_ranks){0};
    if (tn_options_alone(options) || !has_company())
        return TN_OK;
    if (!open_relay(&ranks->relay))
        return FAIL(err, TN_EENGINE, "MPI did not start: --alone runs without it");
    size_t size = (size_t)ranks->relay.size;
    if (!(ranks->reports = calloc(size, sizeof *ranks->reports)))
        exit(EXIT_LIMIT); /* it cannot tell the others; the launcher ends them */
    tn_options_join_team(options, (size_t)ranks->relay.rank, size, exchange, ranks);
    return share_input(ranks, reads_input, err);
}

/* The first rank that failed of itself; or else the first that left, if that failed others. */
static int rank_to_blame(const cli_ranks *ranks)
{
    int leaver = -1;
    bool any_cut_off = false;
    for (int rank = 0; rank < ranks->relay.size; rank++) {
        const struct cli_rank_report *report = &ranks->reports[rank];
        if (report->status != TN_OK && !report->was_cut_off)
            return rank;
        leaver = leaver < 0 && !report->was_cut_off ? rank : leaver;
        any_cut_off = any_cut_off || report->was_cut_off;
    }
    return any_cut_off ? leaver : -1;
}

tn_status settle_with_ranks(cli_ranks *ranks, tn_status status, tn_error *err)
{
    if (ranks->relay.size == 0)
        return status;
    struct cli_rank_report mine = {.was_cut_off = ranks->was_cut_off, .status = status};
    if (status != TN_OK)
        mine.error = *err;
    relay_outcome outcome;
    do /* each refusal cuts off the ranks that are still at work, and so brings them here */
        outcome = relay_gather(&ranks->relay, REPORT_TAG, &mine, sizeof mine, ranks->reports);
    while (outcome == RELAY_REFUSED);
    if (outcome == RELAY_LOST) {
        ranks->is_lost = true;
        return FAIL(err, TN_EENGINE, "rank %d has lost its connection to MPI", ranks->relay.rank);
    }
    int rank = rank_to_blame(ranks);
    if (rank < 0 || (status == TN_OK && was_interrupted()))
        return status;
    const struct cli_rank_report *report = &ranks->reports[rank];
    if (report->status == TN_OK)
        return FAIL(err, TN_EENGINE, "rank %d ended before the others", rank);
    *err = report->error;
    return rank == 0 ? report->status
                     : FAIL(err, report->status, "rank %d: %.1000s", rank, report->error.message);
}

bool speaks_for_ranks(const cli_ranks *ranks)
{
    return ranks->relay.rank == 0 || ranks->is_lost;
}

void leave_ranks(cli_ranks *ranks)
{
    close_relay(&ranks->relay);
    free(ranks->reports);
}
