# Each NAME.cpp here becomes the program $(OUT)/NAME. perf/run.sh runs this, and sets OUT and LIBRARY.
CXXFLAGS := -std=c++17 -O3 -march=native -ffp-contract=off -DNDEBUG -Wall -Wextra -Werror
CPPFLAGS := -I. -I../../native-exports/include -MMD -MP

$(OUT)/%: $(OUT)/%.o $(OUT)/harness/bench.o
	$(CXX) $^ -L$(LIBRARY) -lfastoracle $(LDLIBS) -o $@

# The planner is a header, so it gets no better flags than Debian gives OMPL's own. OMPL's pkg-config file is broken.
$(OUT)/planner.o: CXXFLAGS := $(filter-out -O3 -march=native,$(CXXFLAGS)) -O2
$(OUT)/planner.o: CPPFLAGS += $(addprefix -isystem ,$(wildcard /usr/include/ompl-*) /usr/include/eigen3)
$(OUT)/planner: LDLIBS := -lompl -pthread

$(OUT)/%.o: %.cpp Makefile
	mkdir -p $(@D)
	$(CXX) $(CPPFLAGS) $(CXXFLAGS) -c $< -o $@

.SECONDARY:
$(OUT)/%.d: ;
-include $(wildcard $(OUT)/*.d $(OUT)/harness/*.d)
