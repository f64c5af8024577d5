# make            build/tasknet, and the libraries in build/lib
# make demo       the main job; installs the packages that are missing
# make test       the tests (ONLY=WORD picks suites); installs the packages that are missing
# make validate   the published cases and the coverage of intervals; with CORPUS, also the backtest of predict
# make compatibility   that what the last release offered is still there
# make corpus     public files in CORPUS against their known figures
# make bench      speed, as ratios to the yardsticks
# make bench-forecast   predict against real runs of ninja and Snakemake
# make cycles     that no files or folders depend on each other in a circle
# make lint       clang-format, clang-tidy, shellcheck and cycles;  make format  applies the first
# make install    under PREFIX (also DESTDIR, libdir);  make uninstall  takes it away
# make dist       a source tarball;  make deb  a Debian package

BUILD    ?= build
CFLAGS   ?= -O2 -g
CXXFLAGS ?= -O2 -g
OBJCOPY  ?= objcopy
PACKAGES := simgrid libxml-2.0 jansson zlib libcgraph
VERSION  := $(shell sed -n 's/^.define TN_VERSION "\(.*\)"/\1/p' include/tasknet/tasknet.h)
SONAME   := libtasknet.so.$(firstword $(subst ., ,$(VERSION)))
PARALLEL  = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
export TASKNET := $(BUILD)/tasknet

# Fused multiply-add is off so that every processor gives the same samples.
COMMON   := -fPIC -pthread -fvisibility=hidden -ffp-contract=off -fno-math-errno -fno-trapping-math \
            -fopenmp-simd \
            -Wall -Wextra -Wconversion -Wshadow
C_ONLY   := -std=c11 -Wstrict-prototypes -Wmissing-prototypes
CXX_ONLY := -std=c++17
PUBLIC   := -D_GNU_SOURCE -Iinclude
SYSTEM    = $(patsubst -I%,-isystem %,$(filter-out -I/usr/include,\
                $(shell pkg-config --cflags-only-I $(PACKAGES) 2>/dev/null)))
INCLUDES  = $(PUBLIC) -Isrc -I. $(TESTING) $(SYSTEM)
LIBS      = $(shell pkg-config --libs $(PACKAGES) 2>/dev/null) -lstdc++ -lm -pthread

sources = $(if $(1),$(sort $(shell find $(1) -name "*.c" -o -name "*.cpp")))
objects = $(patsubst %,$(BUILD)/%.o,$(1))

CLI_SOURCES  := $(call sources,$(wildcard src/cli))
LIB_SOURCES  := $(filter-out $(CLI_SOURCES),$(call sources,src heuristics))
TEST_SOURCES := $(call sources,tests)
SOURCES      := $(LIB_SOURCES) $(CLI_SOURCES) $(TEST_SOURCES) $(call sources,validation scripts fuzz)
HEADERS      := $(shell find include src heuristics tests fuzz -name '*.h' -o -name '*.hpp')

.PHONY: all demo test run-tests validate compatibility corpus bench bench-forecast cycles lint format clean check-packages always
.DELETE_ON_ERROR:

all: $(BUILD)/tasknet $(BUILD)/lib/libtasknet.a $(BUILD)/lib/libtasknet.so $(BUILD)/tasknet.1

check-packages:
	@scripts/packages.sh check build $(if $(filter yes,$(MPI)),$(if $(MPI_LIBS),,mpi))
	@scripts/check-versions.sh

# An object's warnings are kept beside it, so that WERROR=1 compiles again just those that had any.
define compile
@mkdir -p $(@D)
@$(1) $(COMMON) $(if $(WERROR),-Werror) $(INCLUDES) $(CPPFLAGS) $(2) -MMD -MP -c $< -o $@ \
    2>$@.warnings; status=$$?; cat $@.warnings >&2; exit $$status
endef
ifneq ($(WERROR),)
$(basename $(shell find $(BUILD) -name '*.o.warnings' -size +0 2>/dev/null)): always
endif

$(BUILD)/%.c.o: %.c $(BUILD)/c.flags
	@echo "CC  $<"
	$(call compile,$(CC) $(C_ONLY),$(CFLAGS))

$(BUILD)/%.cpp.o: %.cpp $(BUILD)/cxx.flags
	@echo "CXX $<"
	$(call compile,$(CXX) $(CXX_ONLY),$(CXXFLAGS))

$(call objects,$(TEST_SOURCES)) $(patsubst %,$(BUILD)/%.tidy,$(TEST_SOURCES)): TESTING = -Itests

# Loops over lanes are a few vectors long; unrolled, they keep their values in registers.
$(call objects,src/kernels/max_plus.c src/kernels/tableau.c) $(BUILD)/src/search/%: COMMON += -funroll-loops

# The program sees the public headers only, and Open MPI where that is installed (MPI=no leaves it
# out). MPI is linked first, because SimGrid exports an imitation of it.
MPI ?= $(shell pkg-config --exists ompi-c 2>/dev/null && echo yes)
ifeq ($(MPI),yes)
MPI_FLAGS := -DTN_WITH_MPI $(patsubst -I%,-isystem %,$(shell pkg-config --cflags ompi-c 2>/dev/null))
MPI_LIBS  := $(shell pkg-config --libs ompi-c 2>/dev/null)
endif
$(call objects,$(CLI_SOURCES)) $(patsubst %,$(BUILD)/%.tidy,$(CLI_SOURCES)): INCLUDES = $(PUBLIC) $(MPI_FLAGS)

$(call objects,$(CLI_SOURCES)): $(BUILD)/mpi.flags

# Each of these files is rewritten when its flags change, and only then: the first is backdated.
c_FLAGS    := $(CC) $(C_ONLY) $(COMMON) $(CPPFLAGS) $(CFLAGS)
cxx_FLAGS  := $(CXX) $(CXX_ONLY) $(COMMON) $(CPPFLAGS) $(CXXFLAGS)
mpi_FLAGS  := $(MPI_FLAGS)
link_FLAGS := $(LDFLAGS) $(LIBS)
$(patsubst %,$(BUILD)/%.flags,c cxx mpi link): $(BUILD)/%.flags: check-packages
	@mkdir -p $(@D)
	@flags='$(subst ','\'',$($*_FLAGS))'; \
	if [ ! -f $@ ]; then printf '%s\n' "$$flags" >$@ && touch -t 200001010000 $@; \
	elif [ "$$flags" != "$$(cat $@)" ]; then printf '%s\n' "$$flags" >$@; fi

linked = $(filter %.o %.a,$^)

# With its private names, for the tests. It is not installed.
$(BUILD)/libtasknet.a: $(call objects,$(LIB_SOURCES))
	@echo "AR  $@"
	@rm -f $@ && $(AR) qcs $@ $^

# One object, in which only the public names stay global. Templates of the C++ library and Boost
# are visible whatever the flags, and objcopy hides their "unique" symbols only once they are weak.
$(BUILD)/lib/libtasknet.a: $(call objects,$(LIB_SOURCES))
	@echo "AR  $@"
	@mkdir -p $(@D)
	@$(LD) -r --force-group-allocation $^ -o $(BUILD)/tasknet.o
	@$(OBJCOPY) --wildcard --weaken-symbol='_Z*' $(BUILD)/tasknet.o
	@$(OBJCOPY) --wildcard --localize-hidden --keep-global-symbol='tn_*' $(BUILD)/tasknet.o
	@rm -f $@ && $(AR) qcs $@ $(BUILD)/tasknet.o

$(BUILD)/lib/libtasknet.so: $(call objects,$(LIB_SOURCES)) packaging/exports.map $(BUILD)/link.flags
	@echo "LD  $@"
	@mkdir -p $(@D)
	@$(CC) -shared -Wl,-soname,$(SONAME),--version-script,packaging/exports.map $(LDFLAGS) \
	    $(linked) $(LIBS) -o $@
	@ln -sf $(@F) $(@D)/$(SONAME)

$(BUILD)/tasknet: $(call objects,$(CLI_SOURCES)) $(BUILD)/libtasknet.a $(BUILD)/link.flags
	@echo "LD  $@"
	@$(CC) $(LDFLAGS) $(linked) $(MPI_LIBS) $(LIBS) -o $@

$(BUILD)/run-tests: $(call objects,$(TEST_SOURCES)) $(BUILD)/libtasknet.a $(BUILD)/link.flags
	@echo "LD  $@"
	@$(CC) $(LDFLAGS) $(linked) $(LIBS) -lcunit -o $@

$(BUILD)/plan-growth: $(call objects,scripts/plan-growth.c) $(BUILD)/libtasknet.a $(BUILD)/link.flags
	@echo "LD  $@"
	@$(CC) $(LDFLAGS) $(linked) $(LIBS) -o $@

$(BUILD)/run-cases: $(call objects,validation/runner.c) $(BUILD)/link.flags
	@echo "LD  $@"
	@$(CC) $(LDFLAGS) $(linked) $(shell pkg-config --libs jansson) -lm -o $@

# These two run a second make, because the compiler's flags depend on what they install.
demo:
	@scripts/packages.sh install build
	@$(MAKE) --no-print-directory $(PARALLEL) $(BUILD)/tasknet
	$(BUILD)/tasknet predict nets/records/ninja --times history
	$(BUILD)/tasknet compare nets/sky-survey.json --speeds 1,1,2,4 --bandwidth 125MB/s \
	    --cdf $(BUILD)/demo-cdf.csv
	@echo "Each heuristic's CDF is in $(BUILD)/demo-cdf.csv."

test:
	@scripts/packages.sh install build test
	@$(MAKE) --no-print-directory $(PARALLEL) run-tests

run-tests: $(BUILD)/run-tests $(BUILD)/run-cases $(BUILD)/tasknet
	@$(BUILD)/run-tests $(ONLY)
	@$(if $(ONLY),,$(BUILD)/run-cases --quick validation/*.cases)

validate: $(BUILD)/run-cases $(BUILD)/run-tests $(BUILD)/tasknet
	@$(BUILD)/run-cases validation/*.cases
	@SEEDS=400 $(BUILD)/run-tests coverage_of_long_runs >$(BUILD)/long-runs.log & \
	SEEDS=400 $(BUILD)/run-tests coverage_of_replications; status=$$?; \
	wait $$! || status=1; cat $(BUILD)/long-runs.log; exit $$status
	@NETWORKS=1000 $(BUILD)/run-tests closed_experiments
	@test -z "$(CORPUS)" || scripts/backtest.sh $(BUILD)/tasknet "$(CORPUS)/records/wfformat"

compatibility: $(BUILD)/tasknet $(BUILD)/lib/libtasknet.so
	@scripts/packages.sh check compatibility
	@validation/compatibility/check.sh $(BUILD)

corpus: $(BUILD)/run-cases $(BUILD)/tasknet
	@test -d "$(CORPUS)" || { echo "Give the folder: make corpus CORPUS=..." >&2; exit 2; }
	@CORPUS="$(CORPUS)" $(BUILD)/run-cases validation/corpus/*.cases

bench: $(BUILD)/tasknet $(BUILD)/plan-growth
	@scripts/packages.sh check bench
	@scripts/bench.sh $(BUILD) $(ONLY)

bench-forecast: $(BUILD)/tasknet
	@scripts/packages.sh check bench compatibility records
	@scripts/bench-forecast.sh $(BUILD) $(ONLY)

cycles: $(call objects,$(LIB_SOURCES) $(CLI_SOURCES))
	@scripts/check-cycles.sh $(BUILD) $(LIB_SOURCES) $(CLI_SOURCES)

# All private headers compile together, so no name has two meanings.
lint: cycles $(patsubst %,$(BUILD)/%.tidy,$(SOURCES))
	@printf '#include "%s"\n' $(filter src/%.h heuristics/%.h,$(HEADERS)) | \
	    $(CC) $(C_ONLY) $(INCLUDES) -Werror -fsyntax-only -x c -
	@clang-format --dry-run --Werror $(SOURCES) $(HEADERS)
	shellcheck $(wildcard scripts/*.sh packaging/*.sh packaging/*.bash fuzz/*.sh validation/*/*.sh .ci/run)

$(BUILD)/scripts/%.o: COMMON := -w

# The steps that the static analyser may take in a function. Its own 225000 take five times as long.
ANALYSER_STEPS ?= 40000

$(BUILD)/%.tidy: % $(BUILD)/%.o .clang-tidy
	@echo "TIDY $<"
	@clang-tidy --quiet $< -- $(if $(filter %.c,$<),-std=c11,$(CXX_ONLY)) $(INCLUDES) \
	    -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_STEPS) 2>$@.log || { cat $@.log; exit 1; }
	@touch $@

format:
	@clang-format -i $(SOURCES) $(HEADERS)

include packaging/packaging.mk
include tests/checks.mk

clean:
	rm -rf $(BUILD)

-include $(patsubst %,$(BUILD)/%.d,$(SOURCES))
