# Builds the astl command and the GCC plugin. docs/install.md lists the targets and variables.

BUILD ?= build
PREFIX ?= /usr/local
# The compiler that will load the plugin, and its C++ driver.
GCC ?= gcc
GXX ?= $(shell printf '%s\n' '$(GCC)' | sed -E 's|gcc([^/]*)$$|g++\1|')
GXX := $(GXX)
# The plugin runs on this machine and uses its libraries, so the machine's own compilers build it,
# whatever the version and target of GCC. Only its plugin headers are needed.
builder = $(shell if command -v $(1) >/dev/null; then echo $(1); else printf '%s\n' '$(2)'; fi)
ifeq ($(origin CC),default)
CC := $(call builder,gcc,$(GCC))
endif
ifeq ($(origin CXX),default)
CXX := $(call builder,g++,$(GXX))
endif
OBJCOPY ?= objcopy
NM ?= nm
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
CXXFLAGS ?= $(CFLAGS)

# The scripts read these from the environment, so paths need no quoting in recipes.
export BUILD PREFIX DESTDIR LINKS GCC GXX CC CXX CPPFLAGS LDFLAGS PKG_CONFIG
# Builds for several compilers can share the objects that do not depend on GCC.
CORE_BUILD := $(BUILD)

library_flags = $(shell PKG_CONFIG='$(PKG_CONFIG)' scripts/libraries.sh $(1))
LIBRARY_FLAGS := $(call library_flags,cflags)
LIBRARIES := $(call library_flags,libs) -lm

GCC_PLUGIN_DIR := $(shell $(GCC) -print-file-name=plugin 2>/dev/null)
COMMON_FLAGS := -fPIC -fvisibility=hidden -Wall -Wextra -Iastl-core $(LIBRARY_FLAGS) \
	$(if $(filter 1,$(WERROR)),-Werror)
C_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 $(COMMON_FLAGS)
PLUGIN_C_FLAGS := $(C_FLAGS) -Iplugin
PLUGIN_CXX_FLAGS := -std=gnu++17 -fno-rtti $(COMMON_FLAGS) -Iplugin -isystem $(GCC_PLUGIN_DIR)/include
# To load the shared C++ library would cost each compile as much as to load the rules.
STATIC_CXX := $(if $(filter /%,$(shell $(CXX) -print-file-name=libstdc++.a 2>/dev/null)), \
	-static-libstdc++ -static-libgcc)

CLI_SOURCES := $(wildcard astl-core/cli/*/*.c)
CORE_SOURCES := $(filter-out $(CLI_SOURCES),$(wildcard astl-core/*/*.c astl-core/*/*/*.c))
PLUGIN_C_SOURCES := $(wildcard plugin/*.c plugin/*/*.c)
PLUGIN_CXX_SOURCES := $(wildcard plugin/*.cc plugin/*/*.cc)

# GCC cannot load a sanitized plugin, so a sanitized command has objects of its own.
ifeq ($(SANITIZE),1)
SANITIZER_FLAGS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
COMMAND_OBJECT_DIR := $(CORE_BUILD)/obj-sanitize
else
COMMAND_OBJECT_DIR := $(CORE_BUILD)/obj
endif
COMMAND_OBJECTS := $(patsubst %,$(COMMAND_OBJECT_DIR)/%.o,$(CORE_SOURCES) $(CLI_SOURCES))
PLUGIN_C_OBJECTS := $(patsubst %,$(CORE_BUILD)/obj/%.o,$(CORE_SOURCES) $(PLUGIN_C_SOURCES))
PLUGIN_CXX_OBJECTS := $(patsubst %,$(BUILD)/obj/%.o,$(PLUGIN_CXX_SOURCES))
PLUGIN_OBJECTS := $(PLUGIN_C_OBJECTS) $(PLUGIN_CXX_OBJECTS)

VERSION := $(shell sed -n 's/^.define ASTL_VERSION "\(.*\)"/\1/p' astl-core/astl.h)
export VERSION
# What lets CMake and pkg-config find the build directory; install/ has what only an install needs.
MODULES := $(addprefix $(BUILD)/,AstlConfig.cmake AstlConfigVersion.cmake astl-uninstalled.pc)
INSTALL_FILES := $(addprefix $(BUILD)/install/,astl.pc man)

.PHONY: all deb install uninstall demo check bench lint format clean FORCE
.DELETE_ON_ERROR:

all: $(BUILD)/astl $(BUILD)/astl.so $(MODULES) $(INSTALL_FILES)

$(BUILD)/astl: $(COMMAND_OBJECTS) $(BUILD)/stamp/command | $(BUILD)/rules
	$(CC) $(CFLAGS) $(SANITIZER_FLAGS) $(LDFLAGS) -o $@ $(COMMAND_OBJECTS) $(LIBRARIES)

# Another GCC lacks some of this one's symbols, and would not even load the plugin, which then could
# neither say what is wrong nor hand over to the right one. So a first link shows which symbols are
# left to GCC, and the second makes those weak.
link_plugin = $(CXX) -shared -Wl,--version-script=plugin/exports.map $(STATIC_CXX) $(CXXFLAGS) \
	$(LDFLAGS) -o $(1) $(BUILD)/obj/plugin.o $(PLUGIN_C_OBJECTS) $(LIBRARIES)

$(BUILD)/astl.so: $(PLUGIN_OBJECTS) plugin/exports.map $(BUILD)/stamp/plugin | \
		$(BUILD)/rules $(BUILD)/astl.compiler
	$(CXX) -r -nostdlib -o $(BUILD)/obj/plugin.o $(PLUGIN_CXX_OBJECTS)
	$(call link_plugin,$(BUILD)/obj/plugin.so) -Wl,--strip-debug
	$(NM) -Du $(BUILD)/obj/plugin.so | awk '$$2 !~ /@/ { print $$2 }' >$(BUILD)/obj/plugin.imports
	$(OBJCOPY) --weaken-symbols=$(BUILD)/obj/plugin.imports $(BUILD)/obj/plugin.o
	$(call link_plugin,$@)

# The compiler that the astl command runs, unless it is told of another.
$(BUILD)/astl.compiler: FORCE
	$(call stamp,$(if $(findstring /,$(lastword $(GCC))),$(abspath $(lastword $(GCC))),$(lastword $(GCC))))

# For scripts/fuzz.sh. Clang does not define the macro that turns the allocator's pools off.
FUZZ_FLAGS := -O1 -gline-tables-only -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	-D__SANITIZE_ADDRESS__
FUZZ_OBJECTS := $(patsubst %,$(BUILD)/fuzz/%.o,$(CORE_SOURCES) scripts/fuzz/harness.c)

$(BUILD)/fuzz/harness: $(FUZZ_OBJECTS)
	clang $(FUZZ_FLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/fuzz/%.c.o: %.c
	@mkdir -p $(@D)
	clang $(C_FLAGS) -w $(FUZZ_FLAGS) -MMD -MP -c -o $@ $<

# The binaries look for the shipped rules beside themselves first.
$(BUILD)/rules:
	@mkdir -p $(@D)
	@ln -sfnr rules $@

$(BUILD)/%.cmake: scripts/packaging/%.cmake astl-core/astl.h
	@mkdir -p $(@D)
	sed 's|@VERSION@|$(VERSION)|' $< >$@

$(BUILD)/astl-uninstalled.pc: PLACES := s|@BIN@||; s|@LIB@||
$(BUILD)/install/astl.pc: PLACES := s|@BIN@|/../../bin|; s|@LIB@|/../astl|
$(BUILD)/astl-uninstalled.pc $(BUILD)/install/astl.pc: scripts/packaging/astl.pc astl-core/astl.h
	@mkdir -p $(@D)
	sed 's|@VERSION@|$(VERSION)|; $(PLACES)' $< >$@

$(BUILD)/install/man: $(BUILD)/astl docs/plugin.md $(wildcard scripts/packaging/man*)
	scripts/packaging/man.sh $(BUILD)/astl $@

$(CORE_BUILD)/obj/astl-core/%.c.o: astl-core/%.c $(CORE_BUILD)/stamp/c
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(CORE_BUILD)/obj-sanitize/%.c.o: %.c $(CORE_BUILD)/stamp/c
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $(CPPFLAGS) $(CFLAGS) $(SANITIZER_FLAGS) -MMD -MP -c -o $@ $<

$(CORE_BUILD)/obj/plugin/%.c.o: plugin/%.c $(CORE_BUILD)/stamp/c
	@mkdir -p $(@D)
	$(CC) $(PLUGIN_C_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/obj/plugin/%.cc.o: plugin/%.cc $(BUILD)/stamp/c++
	@mkdir -p $(@D)
	$(CXX) $(PLUGIN_CXX_FLAGS) $(CPPFLAGS) $(CXXFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/obj/plugin/versions/diagnostics.cc.o: private PLUGIN_CXX_FLAGS += -fno-access-control

$(COMMAND_OBJECT_DIR)/astl-core/cli/reports/page.c.o: $(addprefix astl-core/cli/reports/page.,css js)

# A stamp holds the settings of one step and changes only when they do, so that other flags,
# another compiler or a deleted source rebuild what they affect. $(2) runs before a change.
define stamp
@mkdir -p $(@D)
@printf '%s\n' '$(subst ','\'',$(1))' >$@.$$PPID
@if cmp -s $@.$$PPID $@; then rm $@.$$PPID; else $(or $(2),true) && mv $@.$$PPID $@; fi
endef

$(CORE_BUILD)/stamp/c: FORCE
	$(call stamp,$(CC) $(C_FLAGS) $(CPPFLAGS) $(CFLAGS),scripts/packages.sh require core)

$(BUILD)/stamp/c++: FORCE
	$(call stamp,$(CXX) $(shell $(GCC) --version 2>&1 | head -n 1) $(PLUGIN_CXX_FLAGS) $(CPPFLAGS) \
		$(CXXFLAGS),scripts/packages.sh require core plugin && scripts/warn-if-untested.sh)

$(BUILD)/stamp/command: FORCE
	$(call stamp,$(LDFLAGS) $(COMMAND_OBJECTS) $(LIBRARIES))

$(BUILD)/stamp/plugin: FORCE
	$(call stamp,$(STATIC_CXX) $(LDFLAGS) $(PLUGIN_OBJECTS) $(LIBRARIES))

install: all
	@scripts/install.sh install

deb: all
	@scripts/packages.sh require deb
	@scripts/packaging/deb.sh

uninstall:
	@scripts/install.sh uninstall

# These build in a second make, which starts once the compiler and headers are there. It uses all
# cores, unless -j says how many.
ALL_CORES = $(if $(filter -j%,$(MAKEFLAGS)),,-j $(shell getconf _NPROCESSORS_ONLN))

demo:
	@scripts/packages.sh install core plugin
	@echo "Building astl in $(BUILD)/"
	@$(MAKE) --no-print-directory $(ALL_CORES) -s all
	@scripts/demo.sh

check:
	@scripts/packages.sh install core plugin test
	@$(MAKE) --no-print-directory $(ALL_CORES) all
	@scripts/run-tests.sh $(TESTS)

bench: all
	@scripts/packages.sh install bench
	@scripts/measure bench

lint:
	@scripts/packages.sh require core plugin lint
	@TIDY_C_FLAGS='$(PLUGIN_C_FLAGS)' TIDY_CXX_FLAGS='$(PLUGIN_CXX_FLAGS) -fno-access-control' \
		scripts/lint.sh check $(FILES)

format:
	@scripts/lint.sh format $(FILES)

clean:
	rm -rf $(addprefix $(BUILD)/,astl astl.so astl.compiler astl_*.deb fuzz install obj obj-sanitize stamp testsuite) \
		$(MODULES)

-include $(sort $(COMMAND_OBJECTS:.o=.d) $(PLUGIN_OBJECTS:.o=.d) $(FUZZ_OBJECTS:.o=.d))
