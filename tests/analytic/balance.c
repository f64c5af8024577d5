/* Each method on its own. The chains are reversible, with a flow each way along every edge, so
 * their stationary distribution is the one from which they were made. */
#include "analytic/markov/balance.h"

#include <stdlib.h>

#include "analytic/builder.h"
#include "analytic/markov/iterate.h"
#include "analytic/markov/vector.h"

enum { METHODS = TN_ELIMINATION | TN_OVERRELAXATION | TN_GAUSS_SEIDEL | TN_AGGREGATION };

/* A ring of blocks. Each is a ring of states, with random chords. */
typedef struct {
    uint32_t blocks;
    uint32_t size;
    uint32_t chords; /* for each state */
    double coupling; /* the flow between blocks */
    double decades;  /* over which the probabilities are spread, and with them the rates */
    double circuit;  /* a one-way flow round each block, which ends reversibility but not balance */
} shape;

typedef struct {
    tn_chain chain;
    double *pi;
} known_chain;

static void add_flow(tn_row *rows, const double *pi, uint32_t from, uint32_t to, double flow)
{
    if (from != to && !tn_row_add(&rows[from], to, flow / pi[from]))
        REQUIRE(false);
}

static void add_edge(tn_row *rows, const double *pi, uint32_t a, uint32_t b, double flow)
{
    add_flow(rows, pi, a, b, flow);
    add_flow(rows, pi, b, a, flow);
}

static known_chain make_chain(shape s, uint64_t seed)
{
    tn_rng rng = tn_rng_stream(seed, 1);
    uint32_t states = s.blocks * s.size;
    known_chain known = {.pi = calloc(states, sizeof(double))};
    tn_row *rows = calloc(states, sizeof *rows);
    REQUIRE(known.pi && rows);
    /* Blocks are interleaved, as a breadth-first search would leave them. */
    for (uint32_t state = 0; state < states; state++)
        known.pi[state] = (1 + state % s.blocks) * pow(10, -s.decades * tn_rng_uniform(&rng));
    for (uint32_t state = 0; state < states; state++) {
        uint32_t next = (state + s.blocks) % states;
        add_edge(rows, known.pi, state, next, 0.5 + tn_rng_uniform(&rng));
        add_flow(rows, known.pi, state, next, s.circuit);
        for (uint32_t i = 0; i < s.chords; i++) {
            uint32_t other = (state + s.blocks * tn_rng_below(&rng, s.size)) % states;
            add_edge(rows, known.pi, state, other, tn_rng_uniform(&rng));
        }
    }
    for (uint32_t block = 0; block + 1 < s.blocks; block++)
        add_edge(rows, known.pi, block, block + 1 + s.blocks * tn_rng_below(&rng, s.size),
                 s.coupling);
    for (uint32_t state = 0; state < states; state++) {
        REQUIRE(tn_chain_add_state(&known.chain, &rows[state]));
        free(rows[state].at);
    }
    free(rows);
    tn_normalize(known.pi, states);
    return known;
}

/* Returns the methods that were used, or 0 for a refusal. An answer must be as good as it says. */
static unsigned solve_with(unsigned methods, shape s, uint64_t seed)
{
    known_chain known = make_chain(s, seed);
    double *pi = calloc(known.chain.states, sizeof *pi);
    REQUIRE(pi);
    tn_solver solver = {.spare_bytes = 1 << 30, .barred = METHODS & ~methods};
    tn_status status = tn_stationary(&known.chain, &solver, pi, &test_error);
    if (status == TN_OK) {
        double worst = 0;
        for (uint32_t state = 0; state < known.chain.states; state++)
            if (!(fabs(pi[state] / known.pi[state] - 1) <= worst))
                worst = fabs(pi[state] / known.pi[state] - 1);
        CHECK_NEAR(worst, 0, solver.accuracy);
        CHECK(solver.accuracy <= 1e-9 && solver.residual <= 1e-9);
    } else {
        CHECK_FAILS(status, TN_ECONVERGE, "tasknet simulate");
    }
    free(pi);
    free(known.pi);
    tn_chain_free(&known.chain);
    return solver.used;
}

TEST(markov_balance, each_method_solves_a_stiff_chain)
{
    for (unsigned method = TN_ELIMINATION; method <= TN_AGGREGATION; method *= 2)
        for (uint64_t seed = 0; seed < 3; seed++)
            CHECK_EQUAL(solve_with(method, (shape){1, 300, 1, 0, 12, (double)seed}, seed), method);
}

/* Here the residual of Gauss-Seidel soon falls to rounding, with the first digit still wrong. */
TEST(markov_balance, a_nearly_decomposable_chain_is_solved_or_refused)
{
    shape s = {3, 100, 2, 1e-15, 2, 1};
    CHECK_EQUAL(solve_with(TN_OVERRELAXATION, s, 1), 0);
    CHECK_EQUAL(solve_with(TN_GAUSS_SEIDEL, s, 1), 0);
    CHECK_EQUAL(solve_with(TN_AGGREGATION, s, 1), TN_AGGREGATION);
    CHECK_EQUAL(solve_with(TN_ELIMINATION, s, 1), TN_ELIMINATION);
}

TEST(markov_balance, stated_accuracy_holds_at_any_coupling)
{
    for (uint32_t i = 0; i < 28; i++) {
        shape s = {2 + i % 5, 60, 1 + i % 2, pow(10, -0.5 * i), 3 * (i % 3), i % 4};
        solve_with(TN_OVERRELAXATION, s, i);
        solve_with(TN_GAUSS_SEIDEL, s, i);
        CHECK_EQUAL(solve_with(TN_AGGREGATION, s, i), TN_AGGREGATION);
    }
}

TEST(markov_balance, the_method_suits_the_chain)
{
    CHECK_EQUAL(solve_with(METHODS, (shape){1, 50000, 0, 0, 6, 1}, 1), TN_ELIMINATION);
    CHECK_EQUAL(solve_with(METHODS, (shape){1, 5000, 2, 0, 6, 1}, 1), TN_OVERRELAXATION);
    CHECK_EQUAL(solve_with(METHODS, (shape){2, 2500, 2, 1, 6, 1}, 1), TN_GAUSS_SEIDEL);
    CHECK_EQUAL(solve_with(METHODS, (shape){4, 2000, 2, 1e-9, 6, 1}, 1), TN_AGGREGATION);
    CHECK_EQUAL(solve_with(METHODS & ~(unsigned)TN_AGGREGATION, (shape){2, 700, 3, 1e-14, 6, 1}, 1),
                TN_ELIMINATION);
}

/* A one-way ring that runs against the order of the sweep: going too far only feeds the wave. */
TEST(markov_balance, overrelaxation_that_diverges_gives_up)
{
    enum { N = 30 };
    tn_chain chain = {0};
    for (uint32_t state = 0; state < N; state++) {
        tn_jump back = {(state + N - 1) % N, state + 1.0};
        REQUIRE(tn_chain_add_state(&chain, &(tn_row){&back, 1, 1}));
    }
    double pi[N];
    tn_solver solver = {.spare_bytes = 1 << 30};
    CHECK_EQUAL(tn_iterate(&chain, TN_OVERRELAXATION, 100, &solver, pi), TN_ECONVERGE);
    tn_chain_free(&chain);
}

/* Arcs of random chains against the transitive closure. */
TEST(markov_balance, classes_are_the_sets_that_reach_each_other)
{
    enum { N = 12 };
    tn_rng rng = tn_rng_stream(5, 0);
    for (uint32_t trial = 0; trial < 200; trial++) {
        bool reaches[N][N] = {{false}};
        tn_chain chain = {0};
        for (uint32_t i = 0; i < N; i++) {
            tn_row row = {0};
            for (uint32_t j = 0; j < N; j++) {
                reaches[i][j] = i == j || tn_rng_below(&rng, 3 + trial % 8) == 0;
                if (reaches[i][j] && i != j)
                    tn_row_add(&row, j, 1);
            }
            REQUIRE(tn_chain_add_state(&chain, &row));
            free(row.at);
        }
        for (int k = 0; k < N; k++)
            for (int pair = 0; pair < N * N; pair++)
                reaches[pair / N][pair % N] |= reaches[pair / N][k] && reaches[k][pair % N];
        tn_arena arena = {0};
        tn_classes classes = tn_chain_classes(&chain, &arena);
        bool right = true;
        for (uint32_t i = 0; i < N; i++) {
            bool transient = false;
            for (int j = 0; j < N; j++) {
                right &= (classes.of[i] == classes.of[j]) == (reaches[i][j] && reaches[j][i]);
                right &= !reaches[i][j] || classes.of[i] <= classes.of[j];
                transient |= reaches[i][j] && !reaches[j][i];
            }
            right &= transient == tn_is_transient(&classes, i);
        }
        CHECK(right);
        tn_arena_free(&arena);
        tn_chain_free(&chain);
    }
}
