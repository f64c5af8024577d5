#include "stats/special.h"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>

namespace
{
using namespace boost::math::policies;

// No exception may cross into C, and long double differs between processors.
using quiet =
    policy<domain_error<ignore_error>, pole_error<ignore_error>, overflow_error<ignore_error>,
           evaluation_error<ignore_error>, rounding_error<ignore_error>, promote_double<false>>;
} // namespace

double tn_normal_quantile(double p)
{
    return -M_SQRT2 * boost::math::erfc_inv(2 * p, quiet());
}

double tn_student_quantile(double p, double freedom)
{
    return quantile(boost::math::students_t_distribution<double, quiet>(freedom), p);
}

double tn_beta_quantile(double p, double a, double b)
{
    return boost::math::ibeta_inv(a, b, p, quiet());
}

double tn_beta_cdf(double x, double a, double b)
{
    return boost::math::ibeta(a, b, x, quiet());
}

double tn_beta_beyond(double x, double share, double a, double b)
{
    return boost::math::ibetac_inv(a, b, share * boost::math::ibetac(a, b, x, quiet()), quiet());
}

double tn_gamma_beyond(double x, double share, double shape)
{
    return boost::math::gamma_q_inv(shape, share * boost::math::gamma_q(shape, x, quiet()),
                                    quiet());
}

double tn_gamma_cdf(double x, double shape)
{
    return boost::math::gamma_p(shape, x, quiet());
}
