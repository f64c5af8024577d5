#include "sim/simgrid/adapter.hpp"

#include <cmath>
#include <thread>

/* simgrid::kernel::EngineImpl::now_, which the library exports but its headers do not declare. No
 * call sets the time back, and a replication that began at 1e5 could not resolve 1e-12. */
extern double simgrid_time __asm__("_ZN7simgrid6kernel10EngineImpl4now_E");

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

static resource::Model *find_model(const sg::Engine &engine, const char *prefix)
{
    for (resource::Model *model : engine.get_all_models())
        if (model->get_name().rfind(prefix, 0) == 0)
            return model;
    tn_s4u_give_up("tasknet cannot drive SimGrid's models: none is named %s...", prefix);
}

/* Records an activity that has just started, and whose action is therefore the model's last. */
static resource::Action &track(tn_s4u *s4u, uint32_t id, sg::ActivityPtr activity,
                               const sg::Host *host, const sg::Host *destination)
{
    resource::Model *model = destination != nullptr ? s4u->network : s4u->processors;
    if (model->get_started_action_set()->empty() ||
        !model->get_started_action_set()->back().get_category().empty())
        tn_s4u_give_up("an activity on '%s' did not start: a link is turned off, or of a kind that "
                       "tasknet cannot drive",
                       host->get_cname());
    resource::Action &action = model->get_started_action_set()->back();
    action.set_category(std::to_string(id)); /* the one field that is left to an action's user */
    if (id >= s4u->running.size())
        s4u->running.resize(size_t{id} + 1);
    s4u->running[id] = {std::move(activity), &action, host, destination, false};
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
    s4u->stepped = true;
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
            tn_s4u_pass_on(error);
        }
    }).join();
    return s4u;
}

/* SimGrid 4 has a root from the start. In 3, the first zone becomes it. */
static sg::NetZone *own_zone(tn_s4u *s4u)
{
    if (s4u->zone == nullptr) {
        const sg::NetZone *root = s4u->engine.get_netzone_root();
        s4u->zone = new Switchboard;
        if (root != nullptr)
            s4u->zone->set_parent(root->get_impl());
    }
    return s4u->zone->get_iface();
}

#if SIMGRID_VERSION >= 40000
#define create_host add_host
#define create_link add_link
#endif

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

/* Once there is a platform, there are models. */
void tn_s4u_seal(tn_s4u *s4u)
{
    s4u->processors = find_model(s4u->engine, "Cpu_");
    s4u->network = find_model(s4u->engine, "Network_");
    s4u->has_links = s4u->network->get_name() != "Network_Constant";
    s4u->vetoed.insert(nullptr);
    s4u->engine.track_vetoed_activities(&s4u->vetoed);
    sg::Engine::on_time_advance_cb([s4u](double) { list_ended(s4u); });
    s4u->engine.seal_platform();
}

void tn_s4u_execute(tn_s4u *s4u, uint32_t id, size_t host, double flops)
{
    if (s4u->may_be_down)
        tn_s4u_check_resources(s4u, s4u->hosts[host], nullptr);
    sg::ExecPtr exec = sg::Exec::init();
    exec->set_flops_amount(flops)->set_host(s4u->hosts[host])->start();
    track(s4u, id, std::move(exec), s4u->hosts[host], nullptr);
}

static resource::Action &start_transfer(tn_s4u *s4u, uint32_t id, size_t from, size_t to,
                                        uint64_t bytes)
{
    sg::CommPtr comm = sg::Comm::sendto_async(s4u->hosts[from], s4u->hosts[to], bytes);
    s4u->vetoed.erase(comm.get()); /* it was vetoed while it had one end only */
    return track(s4u, id, std::move(comm), s4u->hosts[from], s4u->hosts[to]);
}

void tn_s4u_transfer(tn_s4u *s4u, uint32_t id, size_t from, size_t to, size_t link, double bytes)
{
    s4u->zone->select(s4u->links[link]);
    /* A Comm takes whole bytes, but its action takes any amount. */
    start_transfer(s4u, id, from, to, 1).set_remains(bytes);
}

void tn_s4u_send(tn_s4u *s4u, uint32_t id, size_t from, size_t to, double bytes)
{
    if (s4u->may_be_down)
        tn_s4u_check_resources(s4u, s4u->hosts[from], s4u->hosts[to]);
    bytes = std::clamp(std::round(bytes), 1.0, 0x1p63);
    start_transfer(s4u, id, from, to, static_cast<uint64_t>(bytes));
    for (const sg::Link *link : tn_s4u_links_between(s4u, s4u->hosts[from], s4u->hosts[to]))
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
    s4u->stepped = false;
    s4u->engine.run();
    s4u->retired.clear();
    tn_s4u_check_running(s4u);
    if (ended != nullptr && !s4u->stepped)
        tn_s4u_give_up("at time %g, SimGrid sees no end to the activities that are running",
                       tn_s4u_now());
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
