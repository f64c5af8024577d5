# make sanitize   the unit tests under ASan and UBSan, and the threaded ones under TSan
# make fuzz       libFuzzer on each parser for FUZZ_SECONDS (ONLY=WORD picks suites or targets)

# tests/faults/allocator.c stands in for these, so that it can refuse any one call.
ALLOCATORS := malloc calloc realloc reallocarray strdup strndup asprintf vasprintf open_memstream \
              tn_arena_take tn_arena_copy
wrapped = $(foreach name,$(1),-Wl,--wrap=$(name))
$(BUILD)/run-tests: LIBS += $(call wrapped,$(ALLOCATORS))

# Each flavour has a folder for the objects that it instruments. All else, that is the tests, the
# C++ adapters and what a fuzzer does not aim at, comes from the ordinary build. So do warnings:
# instrumented code draws false ones.
CHECKING      := -w -O1 -g1 -fno-omit-frame-pointer -fno-sanitize-recover=all
asan_compiler  = $(CC) $(CHECKING) -fsanitize=address,undefined,float-cast-overflow
tsan_compiler  = $(CC) $(CHECKING) -fsanitize=thread

# Clang alone objects to NULL + 0, which is the end of an empty vector.
fuzz_compiler  = clang $(CHECKING) -fsanitize=fuzzer-no-link,address,undefined \
                 -fno-sanitize=pointer-overflow -D__SANITIZE_ADDRESS__

instrumented = $(patsubst %,$(BUILD)/$(1)/%.o,$(filter %.c,$(2)))

define flavour
$(BUILD)/$(1)/%.c.o: %.c | check-packages
	@mkdir -p $$(@D)
	@echo "CC  $$< ($(1))"
	@$$($(1)_compiler) $$(C_ONLY) $$(COMMON) $$(INCLUDES) $$(CPPFLAGS) -MMD -MP -c $$< -o $$@

$(BUILD)/$(1)/run-tests: $(call instrumented,$(1),$(LIB_SOURCES)) \
                         $(call objects,$(TEST_SOURCES) $(filter %.cpp,$(LIB_SOURCES)))
	@echo "LD  $$@"
	@$$($(1)_compiler) $$^ $$(LIBS) $$(call wrapped,$$(ALLOCATORS)) -lcunit -o $$@
endef
$(foreach name,asan tsan fuzz,$(eval $(call flavour,$(name))))

$(BUILD)/asan/tasknet: $(call instrumented,asan,$(CLI_SOURCES) $(LIB_SOURCES)) \
                       $(call objects,$(filter %.cpp,$(LIB_SOURCES)))
	@echo "LD  $@"
	@$(asan_compiler) $^ $(LIBS) -o $@

THREADED_SUITES := threads dot simulate compare interrupt markov

.PHONY: sanitize run-asan run-tsan fuzz

sanitize:
	@scripts/packages.sh install build test
	@$(MAKE) --no-print-directory $(PARALLEL) --output-sync run-asan run-tsan

# A report exits with a status that the program never has.
run-asan: $(BUILD)/asan/run-tests $(BUILD)/asan/tasknet
	@ASAN_OPTIONS=exitcode=66:allocator_may_return_null=1:detect_stack_use_after_return=1 \
	    UBSAN_OPTIONS=exitcode=66:print_stacktrace=1 \
	    TASKNET=$(BUILD)/asan/tasknet $< $(ONLY)

run-tsan: $(BUILD)/tsan/run-tests
	@TSAN_OPTIONS=halt_on_error=1 $< $(or $(ONLY),$(THREADED_SUITES))

FUZZ_SECONDS ?= 60
FUZZ_SOURCES := $(call sources,$(wildcard fuzz))
FUZZED       := $(call sources,src/base src/net src/model src/job src/formats src/compile src/options) \
                src/stats/law.c

# fuzz/confine.c stands in for the functions that open files.
OPENERS := tn_source_read tn_output_open tn_load_platform

$(BUILD)/fuzz/fuzzer: $(call instrumented,fuzz,$(FUZZ_SOURCES) $(FUZZED)) $(BUILD)/libtasknet.a
	@echo "LD  $@"
	@$(fuzz_compiler) -fsanitize=fuzzer $^ $(LIBS) $(call wrapped,$(OPENERS)) -o $@

fuzz:
	@$(MAKE) --no-print-directory $(PARALLEL) $(BUILD)/fuzz/fuzzer
	@fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(ONLY)

-include $(foreach name,asan tsan fuzz,$(patsubst %,$(BUILD)/$(name)/%.d,$(SOURCES) $(FUZZ_SOURCES)))
