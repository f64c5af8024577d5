/* Quantiles and special functions that libm lacks, from Boost.Math. NaN outside their domains. */
#ifndef TN_STATS_SPECIAL_H
#define TN_STATS_SPECIAL_H

#ifdef __cplusplus
extern "C" {
#endif

double tn_normal_quantile(double p);
double tn_student_quantile(double p, double freedom);

/* The quantile of the beta distribution. */
double tn_beta_quantile(double p, double a, double b);

/* The regularised incomplete beta function: P(X <= x) for X ~ beta(a, b). */
double tn_beta_cdf(double x, double a, double b);

/* The regularised lower incomplete gamma function: P(X <= x) for X ~ gamma(shape, 1). */
double tn_gamma_cdf(double x, double shape);

/* The point beyond which lies this share of all that lies beyond x. */
double tn_beta_beyond(double x, double share, double a, double b);
double tn_gamma_beyond(double x, double share, double shape);

#ifdef __cplusplus
}
#endif

#endif
