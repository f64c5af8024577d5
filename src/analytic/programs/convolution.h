/* Kuehn's operations on whole distributions (eqs. 1-4), computed numerically. */
#ifndef TN_ANALYTIC_PROGRAMS_CONVOLUTION_H
#define TN_ANALYTIC_PROGRAMS_CONVOLUTION_H

#include "analytic/programs/reduction.h"

/* A tn_formula_evaluator that gives a CDF. It works on a coarse grid and on a fine one, and states
 * their difference as the error. A larger formula gets coarser grids, and too large a one
 * TN_ELIMIT. */
tn_status tn_convolve(const tn_formula *formula, tn_time *times, tn_answer *answer, tn_error *err);

#endif
