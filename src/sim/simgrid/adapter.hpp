/* What the two halves of the adapter share. */
#ifndef TN_SIM_SIMGRID_ADAPTER_HPP
#define TN_SIM_SIMGRID_ADAPTER_HPP

#include <cstdarg>
#include <simgrid/kernel/routing/NetZoneImpl.hpp>
#include <simgrid/s4u.hpp>
#include <simgrid/version.h>
#include <unistd.h>
#include <unordered_map>

#include "base/error.h"
#include "sim/simgrid/adapter.h"

namespace sg = simgrid::s4u;
namespace resource = simgrid::kernel::resource;
namespace routing = simgrid::kernel::routing;

class Switchboard;

struct Running {
    sg::ActivityPtr activity; /* null once it has ended */
    resource::Action *action; /* its side in the resource model */
    const sg::Host *host;
    const sg::Host *destination; /* null for an execution */
    bool was_unscheduled;        /* after the last step */
};

struct tn_s4u {
    sg::Engine engine;
    Switchboard *zone = nullptr;
    resource::Model *processors = nullptr;
    resource::Model *network = nullptr;
    std::vector<sg::Host *> hosts{};
    std::vector<sg::Link *> links{};

    std::vector<Running> running{};         /* by id */
    std::vector<sg::ActivityPtr> retired{}; /* SimGrid uses them until the end of its next step */
    std::set<sg::Activity *> vetoed{};      /* never empty, so that Engine::run makes one step */
    uint32_t *ended = nullptr;              /* where a step lists the next activity that ends */
    bool stepped = false;                   /* the step found an event */

    /* Of a loaded platform. */
    std::vector<sg::Host *> all_hosts{};
    std::unordered_map<const sg::Link *, double> traffic{};
    bool has_links = true;      /* the constant model has none, nor routes */
    bool may_be_down = false;   /* a profile may have stopped a host or a link */
    bool has_gone_down = false; /* since the last check */
    bool may_lose_transfers = false;
};

/* Ends the process, with a reason in tasknet's words. */
/* NOLINTNEXTLINE(cert-dcl50-cpp): the compiler checks the format */
[[noreturn]] TN_PRINTF(1, 2) inline void tn_s4u_give_up(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vdprintf(STDERR_FILENO, format, arguments);
    va_end(arguments);
    _exit(TN_S4U_GAVE_UP);
}

/* With one in SimGrid's. Its own handler would add a backtrace. */
[[noreturn]] inline void tn_s4u_pass_on(const std::exception &error)
{
    dprintf(STDERR_FILENO, "%s\n", error.what());
    _exit(dynamic_cast<const std::bad_alloc *>(&error) != nullptr ? TN_S4U_NO_MEMORY
                                                                  : EXIT_FAILURE);
}

/* platform.cpp. The links from one host to another. */
std::vector<sg::Link *> tn_s4u_links_between(const tn_s4u *s4u, const sg::Host *from,
                                             const sg::Host *to);

/* These give up if an activity cannot run, where SimGrid would abort or wait for ever. */
void tn_s4u_check_resources(const tn_s4u *s4u, const sg::Host *host, const sg::Host *destination);
void tn_s4u_check_running(tn_s4u *s4u);

#endif
