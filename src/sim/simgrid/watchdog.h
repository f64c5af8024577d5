/* Ends a worker in which SimGrid goes round in circles, as some platforms and settings make it. It
 * counts the process's own CPU time, so a busy machine changes nothing. Only for a block's child.
 */
#ifndef TN_SIM_SIMGRID_WATCHDOG_H
#define TN_SIM_SIMGRID_WATCHDOG_H

/* Around a wait for SimGrid that should take a moment. Neither makes a system call, but the first.
 */
void tn_watchdog_begin(void);
void tn_watchdog_end(void);

#endif
