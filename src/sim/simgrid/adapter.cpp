#include "sim/simgrid/adapter.h"

#include <cmath>
#include <simgrid/kernel/routing/NetZoneImpl.hpp>
#include <simgrid/plugins/energy.h>
#include <simgrid/s4u.hpp>
#include <thread>
#include <unistd.h>
#include <unordered_map>

namespace sg = simgrid::s4u;
namespace resource = simgrid::kernel::resource;
namespace routing = simgrid::kernel::routing;

/* simgrid::kernel::EngineImpl::now_, which the library exports but its headers do not declare. No
 * call sets the time back, and a replication that began at 1e5 could not resolve 1e-12. */
extern double simgrid_time __asm__("_ZN7simgrid6kernel10EngineImpl4now_E");

namespace
{

/* A zone that stores no routes: a transfer crosses the link that is selected when it starts. */
class Switchboard : public routing::NetZoneImpl
{
    const sg::Link *selected = nullptr;

  public:
    Switchboard() : NetZoneImpl("tasknet-zone")
    {
    }

    void select(const sg::Link *link)
    {
        selected = link;
    }

    void get_local_route(const routing::NetPoint *, const routing::NetPoint *,
                         routing::Route *route, double *) override
    {
        route->link_list_.push_back(selected->get_impl());
    }

    void get_graph(const s_xbt_graph_t *, std::map<std::string, xbt_node_t, std::less<>> *,
                   std::map<std::string, xbt_edge_t, std::less<>> *) override
    {
    }
};

struct Running {
    sg::ActivityPtr activity;
    resource::Action *action; /* its side in the resource model */
};

resource::Model *find_model(const sg::Engine &engine, const char *prefix)
{
    for (resource::Model *model : engine.get_all_models())
        if (model->get_name().rfind(prefix, 0) == 0)
            return model;
    xbt_die("SimGrid has no model named %s", prefix);
}

} // namespace

struct tn_s4u {
    sg::Engine engine;
    Switchboard *zone = nullptr;
    resource::Model *processors = nullptr;
    resource::Model *network = nullptr;
    std::vector<sg::Host *> hosts{};
    std::vector<sg::Link *> links{};

    std::vector<sg::Host *> all_hosts{};
    std::unordered_map<const sg::Link *, double> traffic{};

    std::vector<Running> running{};         /* by id */
    std::vector<sg::ActivityPtr> retired{}; /* SimGrid uses them until the end of its next step */
    std::set<sg::Activity *> vetoed{};      /* never empty, so that Engine::run makes one step */
    uint32_t *ended = nullptr;              /* where a step lists the next activity that ends */
};

/* SimGrid's own handler would add a backtrace. */
[[noreturn]] static void give_up(const char *why)
{
    dprintf(STDERR_FILENO, "%s\n", why);
    _exit(EXIT_FAILURE);
}

/* Records an activity that has just started, and whose action is therefore the model's last. */
static resource::Action &track(tn_s4u *s4u, uint32_t id, sg::ActivityPtr activity,
                               resource::Model *model)
{
    if (model->get_started_action_set()->empty() ||
        !model->get_started_action_set()->back().get_category().empty())
        give_up("an activity did not start: its host or link is turned off, or of a kind that "
                "tasknet cannot drive");
    resource::Action &action = model->get_started_action_set()->back();
    action.set_category(std::to_string(id)); /* the one field that is left to an action's user */
    if (id >= s4u->running.size())
        s4u->running.resize(size_t{id} + 1);
    s4u->running[id] = {std::move(activity), &action};
    return action;
}

static uint32_t id_of(const resource::Action &action)
{
    return static_cast<uint32_t>(std::stoul(action.get_category()));
}

static void retire(tn_s4u *s4u, uint32_t id)
{
    s4u->retired.push_back(std::move(s4u->running[id].activity));
}

static void list_ended(tn_s4u *s4u)
{
    for (resource::Model *model : {s4u->processors, s4u->network})
        for (const resource::Action &action : *model->get_finished_action_set()) {
            uint32_t id = id_of(action);
            *s4u->ended++ = id;
            retire(s4u, id);
        }
}

tn_s4u *tn_s4u_create(int argc, char **argv)
{
    /* An execution belongs to the actor of the thread that starts it, whose list of activities is
     * searched at each end. The thread that makes the engine gets an actor; ours must have none. */
    tn_s4u *s4u = nullptr;
    std::thread([&] {
        try {
            s4u = new tn_s4u{sg::Engine(&argc, argv)};
        } catch (const std::exception &error) {
            give_up(error.what());
        }
    }).join();
    return s4u;
}

/* Once there is a platform, there are models. */
static void take_control(tn_s4u *s4u)
{
    s4u->processors = find_model(s4u->engine, "Cpu_");
    s4u->network = find_model(s4u->engine, "Network_");
    s4u->vetoed.insert(nullptr);
    s4u->engine.track_vetoed_activities(&s4u->vetoed);
    sg::Engine::on_time_advance_cb([s4u](double) { list_ended(s4u); });
    s4u->engine.seal_platform();
}

static sg::NetZone *own_zone(tn_s4u *s4u)
{
    if (s4u->zone == nullptr) {
        const sg::NetZone *root = s4u->all_hosts.empty() ? nullptr : s4u->engine.get_netzone_root();
        s4u->zone = new Switchboard;
        if (root != nullptr)
            s4u->zone->get_iface()->set_parent(root);
    }
    return s4u->zone->get_iface();
}

void tn_s4u_load(tn_s4u *s4u, const char *path, bool host_energy, bool link_energy)
{
    try {
        if (host_energy)
            sg_host_energy_plugin_init();
        if (link_energy)
            sg_link_energy_plugin_init();
        s4u->engine.load_platform(path);
    } catch (const std::exception &error) {
        give_up(error.what());
    }
    s4u->all_hosts = s4u->engine.get_all_hosts();
    s4u->links = s4u->engine.get_all_links();
}

void tn_s4u_choose_host(tn_s4u *s4u, const char *name)
{
    s4u->hosts.push_back(sg::Host::by_name(name));
}

bool tn_s4u_describe_host(const tn_s4u *s4u, size_t index, tn_s4u_host *host)
{
    if (index >= s4u->all_hosts.size())
        return false;
    const sg::Host *found = s4u->all_hosts[index];
    *host = {found->get_cname(), found->get_speed(), found->get_core_count()};
    return true;
}

const char *tn_s4u_link_name(const tn_s4u *s4u, size_t index)
{
    return index < s4u->links.size() ? s4u->links[index]->get_cname() : nullptr;
}

bool tn_s4u_describe_route(const tn_s4u *s4u, size_t from, size_t to, tn_s4u_route *route)
{
    std::vector<sg::Link *> there;
    std::vector<sg::Link *> back;
    *route = {0, INFINITY, INFINITY};
    try {
        s4u->hosts[from]->route_to(s4u->hosts[to], there, &route->latency);
        s4u->hosts[to]->route_to(s4u->hosts[from], back, nullptr);
    } catch (const std::exception &) {
        return false;
    }
    for (const sg::Link *link : there) {
        route->bandwidth = std::min(route->bandwidth, link->get_bandwidth());
        if (link->get_sharing_policy() != sg::Link::SharingPolicy::FATPIPE &&
            std::find(back.begin(), back.end(), link) != back.end())
            route->shared_bandwidth = std::min(route->shared_bandwidth, link->get_bandwidth());
    }
    return !there.empty() || route->latency > 0 || s4u->network->get_name() == "Network_Constant";
}

double tn_s4u_host_energy(const tn_s4u *s4u, size_t host)
{
    return sg_host_get_consumed_energy(s4u->hosts[host]);
}

double tn_s4u_link_energy(const tn_s4u *s4u, size_t link)
{
    return sg_link_get_consumed_energy(s4u->links[link]);
}

double tn_s4u_take_traffic(tn_s4u *s4u, size_t link)
{
    auto found = s4u->traffic.find(s4u->links[link]);
    return found == s4u->traffic.end() ? 0 : std::exchange(found->second, 0);
}

void tn_s4u_add_host(tn_s4u *s4u, double speed, int cores)
{
    std::string name = "tasknet-host-" + std::to_string(s4u->hosts.size());
    s4u->hosts.push_back(own_zone(s4u)->create_host(name, speed)->set_core_count(cores));
}

void tn_s4u_add_link(tn_s4u *s4u, bool shared)
{
    using Policy = sg::Link::SharingPolicy;
    std::string name = "link-" + std::to_string(s4u->links.size());
    sg::Link *link = own_zone(s4u)->create_link(name, 1.0);
    s4u->links.push_back(link->set_sharing_policy(shared ? Policy::SHARED : Policy::FATPIPE));
}

void tn_s4u_seal(tn_s4u *s4u)
{
    take_control(s4u);
}

void tn_s4u_execute(tn_s4u *s4u, uint32_t id, size_t host, double flops)
{
    sg::ExecPtr exec = sg::Exec::init();
    exec->set_flops_amount(flops)->set_host(s4u->hosts[host])->start();
    track(s4u, id, std::move(exec), s4u->processors);
}

void tn_s4u_transfer(tn_s4u *s4u, uint32_t id, size_t from, size_t to, size_t link, double bytes)
{
    s4u->zone->select(s4u->links[link]);
    sg::CommPtr comm = sg::Comm::sendto_async(s4u->hosts[from], s4u->hosts[to], 1);
    s4u->vetoed.erase(comm.get()); /* it was vetoed while it had one end only */
    /* A Comm takes whole bytes, but its action takes any amount. */
    track(s4u, id, std::move(comm), s4u->network).set_remains(bytes);
}

void tn_s4u_send(tn_s4u *s4u, uint32_t id, size_t from, size_t to, double bytes)
{
    bytes = std::clamp(std::round(bytes), 1.0, 0x1p63);
    sg::CommPtr comm =
        sg::Comm::sendto_async(s4u->hosts[from], s4u->hosts[to], static_cast<uint64_t>(bytes));
    s4u->vetoed.erase(comm.get());
    track(s4u, id, std::move(comm), s4u->network);
    std::vector<sg::Link *> route;
    s4u->hosts[from]->route_to(s4u->hosts[to], route, nullptr);
    for (const sg::Link *link : route)
        s4u->traffic[link] += bytes;
}

double tn_s4u_remaining(tn_s4u *s4u, uint32_t id)
{
    return s4u->running[id].action->get_remains();
}

void tn_s4u_cancel(tn_s4u *s4u, uint32_t id)
{
    /* Unless suspended, a cancelled action keeps its share until the end of the next step. */
    s4u->running[id].action->suspend();
    s4u->running[id].activity->cancel();
    retire(s4u, id);
}

double tn_s4u_now(void)
{
    return sg::Engine::get_clock();
}

void tn_s4u_cancel_all(tn_s4u *s4u)
{
    for (resource::Model *model : {s4u->processors, s4u->network})
        while (!model->get_started_action_set()->empty())
            tn_s4u_cancel(s4u, id_of(model->get_started_action_set()->front()));
    if (!s4u->retired.empty())
        tn_s4u_step(s4u, nullptr);
}

void tn_s4u_rewind(tn_s4u *s4u)
{
    tn_s4u_cancel_all(s4u);
    simgrid_time = 0;
}

size_t tn_s4u_step(tn_s4u *s4u, uint32_t *ended)
{
    s4u->ended = ended;
    s4u->engine.run();
    s4u->retired.clear();
    /* An activity that fails never ends, and leaves its caller waiting for nothing. */
    if (ended != nullptr && s4u->ended == ended &&
        s4u->processors->get_started_action_set()->empty() &&
        s4u->network->get_started_action_set()->empty())
        give_up("a host or a link was turned off while in use: failures are not modelled");
    return static_cast<size_t>(s4u->ended - ended);
}

bool tn_s4u_peek(const tn_s4u *s4u, double limit, uint32_t *id, double *date)
{
    const resource::Action *first = nullptr;
    for (resource::Model *model : {s4u->processors, s4u->network}) {
        const resource::ActionHeap &heap = model->get_action_heap();
        if (!heap.empty() && heap.top().first <= limit)
            std::tie(limit, first) = heap.top();
    }
    if (first == nullptr || first->get_type() == resource::ActionHeap::Type::latency)
        return false;
    *id = id_of(*first);
    *date = limit;
    return true;
}
