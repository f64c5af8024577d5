/* --variance-reduction, against the exact answers for random-13. */
#include <math.h>

#include "commands.h"
#include "sim/player.h"

TEST(variance, a_group_has_one_draw_in_each_stratum)
{
    for (uint64_t activity = 0; activity < 200; activity++) {
        uint64_t seen = 0;
        for (uint64_t i = 0; i < TN_STRATA; i++) {
            tn_rng rng =
                tn_keyed_stream(tn_rng_key_of(3, 5 * (uint64_t)TN_STRATA + i, true), activity);
            seen |= UINT64_C(1) << (int)(TN_STRATA * tn_rng_uniform(&rng));
        }
        CHECK_EQUAL(seen, UINT32_MAX);
    }
}

TEST(variance, intervals_are_narrower_and_still_cover)
{
    enum { SEEDS = 400 };
    const char *run = "simulate nets/random-13.xml --network none --engine native --jobs 1 --at 20";
    double covered[2] = {0};
    double variance = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        const tn_result *r =
            answer_to("%s --variance-reduction --replications 1024 --seed %d", run, seed);
        covered[0] += number(r, "completion/ci/0") <= 23.422002572 &&
                      23.422002572 <= number(r, "completion/ci/1");
        covered[1] += number(r, "completion/cdf_ci/0/0") <= 0.369314414 &&
                      0.369314414 <= number(r, "completion/cdf_ci/0/1");
        variance += pow(number(r, "completion/mean") - 23.422002572, 2) / SEEDS;
    }
    CHECK_NEAR(covered[0] / SEEDS, 0.95, 0.035);
    CHECK(covered[1] / SEEDS > 0.93);
    CHECK(5 * variance < pow(7.878445961, 2) / 1024);
}

TEST(variance, both_engines_and_all_kernels_draw_the_same_strata)
{
    static const char *const models[] = {
        "nets/random-13.xml", "nets/random-13.xml --dispatch in-order", "nets/video-encode.xml"};
    for (size_t i = 0; i < TN_LENGTH(models); i++)
        CHECK_NEAR(
            number(answer_to("simulate %s --variance-reduction --replications 400", models[i]),
                   "completion/mean"),
            number(answer_to("simulate %s --variance-reduction --replications 400 --engine native",
                             models[i]),
                   "completion/mean"),
            1e-9);
}
