#include <string.h>

#include "cli.h"

static const cli_command commands[] = {
    {"predict", "JOB", "when a real build or pipeline will finish, from records of earlier runs",
     "  tasknet predict build/ --cores 32\n"
     "  tasknet predict today.json --history runs/*.json --times history --report forecast.html\n"
     "  tasknet predict yesterday.log --progress so-far.csv --deadline 3600\n",
     tn_predict, tn_model_read, NULL},
    {"info", "MODEL", "what a file holds, bounds on its completion time, and the size of its net",
     "  tasknet info workflow.json\n"
     "  tasknet info workflow.json --processors 8 --json\n",
     tn_info, tn_model_read, NULL},
    {"simulate", "MODEL", "the time to completion: mean, interval, quantiles and CDF",
     "  tasknet simulate model.xml --deadline 40 --cdf cdf.csv\n"
     "  tasknet simulate workflow.json --speeds 1,1,2,4 --bandwidth 125MB/s --engine native\n"
     "  tasknet simulate model.xml --schedule gantt.csv --dispatch in-order --details\n"
     "  tasknet simulate kanban.PNPRO --set N=4 --events 1e7\n",
     tn_simulate, tn_model_read, NULL},
    {"compare", "MODEL", "rank allocation heuristics on the same random numbers",
     "  tasknet compare workflow.json --speeds 1,1,2,4 --bandwidth 125MB/s\n"
     "  tasknet compare model.xml --heuristics file,heft,wl --distribution gamma:0.3\n",
     tn_compare, tn_model_read, NULL},
    {"schedule", "MODEL", "where and when each task runs if all times equal their means",
     "  tasknet schedule model.xml --heuristic heft --csv > gantt.csv\n"
     "  tasknet schedule workflow.json --processors 4 --output planned.xml\n",
     tn_schedule, tn_model_read, NULL},
    {"optimize", "MODEL", "search for the allocation that finishes first when times are random",
     "  tasknet optimize workflow.json --speeds 1,1,2,4 --bandwidth 125MB/s --output best.xml\n"
     "  tasknet optimize model.xml --objective p95 --budget 1e7\n"
     "  tasknet optimize model.xml --objective deadline --deadline 40\n",
     tn_optimize, tn_model_read, NULL},
    {"solve", "MODEL", "the analytic answer",
     "  tasknet solve model.xml --at 20,40\n"
     "  tasknet solve net.pnml --measure 'down=P{#failed>0}' --time 100\n"
     "  tasknet solve net.pnml --until deadlock\n",
     tn_solve, tn_model_read, NULL},
    {"validate", "MODEL", "test analytic methods against simulation; exits with 1 if they disagree",
     "  tasknet validate model.xml\n"
     "  tasknet validate net.pnml --until '#failed>0' --replications 100000\n",
     tn_validate, tn_model_read, NULL},
    {"sweep", "MODEL", "simulate or solve for each value of a parameter",
     "  tasknet sweep workflow.json --vary processors=1,2,4,8 --engine native\n"
     "  tasknet sweep stream.xml --vary mode=parallel,serial --vary lambda=0.05:0.35:0.05 \\\n"
     "      --method reduction --csv\n",
     NULL, NULL, tn_sweep},
    {"convert", "MODEL OUTPUT", "write a model, or its net, in another format",
     "  tasknet convert model.xml net.pnml\n"
     "  tasknet convert workflow.json model.xml --speeds 1,1,2,4\n",
     tn_convert, tn_model_read, NULL},
    {"generate", "KIND [OUTPUT]",
     "write a graph: lu, cholesky, fft, fork-join, divide-and-conquer, stencil or layered",
     "  tasknet generate cholesky --size 10 --ccr 0.5 | tasknet compare -\n"
     "  tasknet generate layered random.xml --size 50 --heterogeneity 1.8 --ccr 1 --seed 7\n"
     "  tasknet generate layered big.xml --size 1e6 --processors 1000 --speeds 1,2,4\n",
     tn_convert, tn_generate, NULL},
};

const cli_command *command_at(size_t index)
{
    return index < sizeof commands / sizeof commands[0] ? &commands[index] : NULL;
}

const cli_command *find_command(const char *name)
{
    const cli_command *command;
    for (size_t i = 0; (command = command_at(i)); i++)
        if (strcmp(command->name, name) == 0)
            break;
    return command;
}
