/* The adapter's half for a platform file: what it holds, its routes, and what its profiles do. */
#include <cmath>
#include <cstring>
#include <simgrid/kernel/routing/NetPoint.hpp>
#include <simgrid/plugins/energy.h>
#include <xbt/random.hpp>

#include "sim/simgrid/adapter.hpp"

using Zone = routing::NetZoneImpl;

/* ---- Loading ---- */

static bool is_wireless(const sg::Link *link)
{
    return link->get_sharing_policy() == sg::Link::SharingPolicy::WIFI;
}

static Zone *zone_of(const sg::Host *host)
{
    return host->get_netpoint()->get_englobing_zone();
}

/* A file cannot say which of a wireless link's rates a station has, so each gets the first. */
static void attach_stations(const tn_s4u *s4u)
{
    if (std::none_of(s4u->links.begin(), s4u->links.end(), is_wireless))
        return;
    for (const sg::Host *host : s4u->all_hosts)
        for (const sg::Link *link : zone_of(host)->get_all_links())
            if (is_wireless(link))
                link->set_host_wifi_rate(host, 0);
}

static bool is_down(const sg::Host *host)
{
    return !host->is_on() || host->get_available_speed() <= 0;
}

static bool is_down(const sg::Link *link)
{
    return !link->is_on() || link->get_bandwidth() <= 0;
}

static void watch_profiles(tn_s4u *s4u)
{
    auto note = [s4u](const auto &changed) { s4u->has_gone_down |= is_down(&changed); };
#if SIMGRID_VERSION >= 33400
    sg::Host::on_onoff_cb(note);
    sg::Link::on_onoff_cb(note);
#else
    sg::Host::on_state_change_cb(note);
    sg::Link::on_state_change_cb(note);
#endif
    sg::Host::on_speed_change_cb(note);
    sg::Link::on_bandwidth_change_cb(note);
}

void tn_s4u_load(tn_s4u *s4u, const char *path, tn_s4u_loading how)
{
    try {
        simgrid::xbt::random::set_mersenne_seed(how.seed);
        if (how.host_energy)
            sg_host_energy_plugin_init();
        if (how.link_energy)
            sg_link_energy_plugin_init();
        s4u->engine.load_platform(path);
    } catch (const std::exception &error) {
        tn_s4u_pass_on(error);
    }
    s4u->all_hosts = s4u->engine.get_all_hosts();
    s4u->links = s4u->engine.get_all_links();
    s4u->may_be_down = how.has_profiles;
    s4u->may_lose_transfers = how.latencies_change;
    attach_stations(s4u);
    watch_profiles(s4u);
}

void tn_s4u_choose_host(tn_s4u *s4u, const char *name)
{
    s4u->hosts.push_back(sg::Host::by_name(name));
}

/* ---- Hosts, links and their meters ---- */

static bool has_wattages(const sg::Host *host)
{
    return host->get_property("wattage_per_state") != nullptr;
}

bool tn_s4u_describe_host(const tn_s4u *s4u, size_t index, tn_s4u_host *host)
{
    if (index >= s4u->all_hosts.size())
        return false;
    const sg::Host *found = s4u->all_hosts[index];
    *host = {found->get_cname(), found->get_speed(), found->get_core_count(), has_wattages(found)};
    return true;
}

const char *tn_s4u_link_name(const tn_s4u *s4u, size_t index)
{
    return index < s4u->links.size() ? s4u->links[index]->get_cname() : nullptr;
}

double tn_s4u_host_energy(const tn_s4u *s4u, size_t host)
{
    return has_wattages(s4u->hosts[host]) ? sg_host_get_consumed_energy(s4u->hosts[host]) : 0;
}

double tn_s4u_link_energy(const tn_s4u *s4u, size_t link)
{
    return is_wireless(s4u->links[link]) ? 0 : sg_link_get_consumed_energy(s4u->links[link]);
}

double tn_s4u_take_traffic(tn_s4u *s4u, size_t link)
{
    auto found = s4u->traffic.find(s4u->links[link]);
    return found == s4u->traffic.end() ? 0 : std::exchange(found->second, 0);
}

/* ---- Routes ---- */

namespace
{

/* Names what a zone keeps for its subclasses. */
struct OpenZone : Zone {
    using Zone::get_bypass_route;
    using Zone::get_local_route;
};

} // namespace

static size_t depth_of(const Zone *zone)
{
    size_t depth = 0;
    for (; zone != nullptr; zone = zone->get_parent())
        depth++;
    return depth;
}

/* The classes of zones are not exported. */
static bool is_a(const Zone &zone, const char *kind)
{
    return std::strstr(typeid(zone).name(), kind) != nullptr;
}

/* Whether the zone that holds both has no routing, or a table that lacks their two subzones. Asked
 * for such a route, SimGrid aborts. */
static bool lacks_route(const sg::Host *from, const sg::Host *to)
{
    std::array<Zone *, 2> zones = {zone_of(from), zone_of(to)};
    std::array<const routing::NetPoint *, 2> ends = {from->get_netpoint(), to->get_netpoint()};
    while (zones[0] != zones[1]) {
        size_t deeper = depth_of(zones[0]) >= depth_of(zones[1]) ? 0 : 1;
        ends.at(deeper) = zones.at(deeper)->get_netpoint();
        zones.at(deeper) = zones.at(deeper)->get_parent();
    }
    Zone &zone = *zones[0];
    routing::Route route;
    double latency = 0;
    if (is_a(zone, "FullZone") && ends[0]->is_netzone() && ends[1]->is_netzone())
        (zone.*&OpenZone::get_local_route)(ends[0], ends[1], &route, &latency);
    else if (!is_a(zone, "EmptyZone"))
        return false;
    std::unordered_set<Zone *> crossed;
    return route.gw_src_ == nullptr && route.link_list_.empty() &&
           !(zone.*&OpenZone::get_bypass_route)(from->get_netpoint(), to->get_netpoint(),
                                                route.link_list_, &latency, crossed);
}

std::vector<sg::Link *> tn_s4u_links_between(const tn_s4u *s4u, const sg::Host *from,
                                             const sg::Host *to)
{
    std::vector<sg::Link *> links;
    if (s4u->has_links)
        from->route_to(to, links, nullptr);
    return links;
}

static void add_bandwidths(const std::vector<sg::Link *> &there,
                           const std::vector<sg::Link *> &back, tn_s4u_route *route)
{
    for (const sg::Link *link : there) {
        route->bandwidth = std::min(route->bandwidth, link->get_bandwidth());
        if (link->get_sharing_policy() != sg::Link::SharingPolicy::FATPIPE &&
            std::find(back.begin(), back.end(), link) != back.end())
            route->shared_bandwidth = std::min(route->shared_bandwidth, link->get_bandwidth());
    }
    route->exists = (!there.empty() || route->latency > 0) && route->bandwidth > 0;
}

void tn_s4u_describe_routes(const tn_s4u *s4u, size_t from, size_t to, tn_s4u_route routes[2])
{
    const sg::Host *a = s4u->hosts[from];
    const sg::Host *b = s4u->hosts[to];
    routes[0] = routes[1] = {!s4u->has_links, 0, INFINITY, INFINITY};
    std::vector<sg::Link *> there;
    std::vector<sg::Link *> back;
    try {
        if (!s4u->has_links || lacks_route(a, b) || lacks_route(b, a))
            return;
        a->route_to(b, there, &routes[0].latency);
        b->route_to(a, back, &routes[1].latency);
    } catch (const std::exception &) {
        return;
    }
    add_bandwidths(there, back, &routes[0]);
    add_bandwidths(back, there, &routes[1]);
}

/* ---- What profiles do to activities ---- */

template <typename Resource> static void require_up(const char *kind, const Resource *used)
{
    if (is_down(used))
        tn_s4u_give_up("%s '%s' is %s at time %g, when it is needed: failures are not modelled",
                       kind, used->get_cname(), used->is_on() ? "slowed to 0" : "turned off",
                       sg::Engine::get_clock());
}

void tn_s4u_check_resources(const tn_s4u *s4u, const sg::Host *host, const sg::Host *destination)
{
    if (destination == nullptr) {
        require_up("host", host);
        return;
    }
    for (const sg::Host *end : {host, destination})
        if (!end->is_on())
            require_up("host", end);
    for (const sg::Link *link : tn_s4u_links_between(s4u, host, destination))
        require_up("link", link);
}

/* A transfer leaves SimGrid's heap of dates when its latency is over, and the next step puts it
 * back: unless that latency has changed meanwhile. */
static void require_scheduled(Running &transfer)
{
    bool unscheduled = transfer.action->get_type() == resource::ActionHeap::Type::unset;
    if (std::exchange(transfer.was_unscheduled, unscheduled) && unscheduled)
        tn_s4u_give_up("SimGrid has lost the transfer from '%s' to '%s', because a latency_file "
                       "changed its latency while it was under way: --cfg network/optim:Full "
                       "avoids that",
                       transfer.host->get_cname(), transfer.destination->get_cname());
}

void tn_s4u_check_running(tn_s4u *s4u)
{
    bool checks_resources = std::exchange(s4u->has_gone_down, false);
    bool checks_transfers = s4u->may_lose_transfers && s4u->network->is_update_lazy();
    if (!checks_resources && !checks_transfers)
        return;
    for (const Running &running : s4u->running)
        if (running.activity != nullptr && checks_resources)
            tn_s4u_check_resources(s4u, running.host, running.destination);
    /* A transfer also fails with a link on the way back, which carries its acknowledgements. */
    auto alive = std::count_if(s4u->running.begin(), s4u->running.end(),
                               [](const Running &running) { return running.activity != nullptr; });
    if (static_cast<size_t>(alive) != s4u->processors->get_started_action_set()->size() +
                                          s4u->network->get_started_action_set()->size())
        tn_s4u_give_up("a link was turned off while in use: failures are not modelled");
    for (Running &running : s4u->running)
        if (running.activity != nullptr && running.destination != nullptr && checks_transfers)
            require_scheduled(running);
}
