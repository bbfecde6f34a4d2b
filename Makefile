# Builds the astl command and the GCC plugin. docs/install.md lists the targets and variables.

BUILD ?= build
PREFIX ?= /usr/local
# The compiler that will load the plugin. Its own g++ compiles the plugin's C++ layer. A cross
# compiler's plugin runs on this machine, so the native compiler of the same version builds it.
GCC ?= gcc
NATIVE_GCC := $(shell processor=$$($(GCC) -dumpmachine 2>/dev/null | cut -d- -f1); \
	native=$$(gcc -dumpmachine 2>/dev/null | cut -d- -f1); \
	if [ -n "$$processor" ] && [ "$$processor" != "$${native:-$$processor}" ]; \
	then echo gcc-$$($(GCC) -dumpversion | cut -d. -f1); else printf '%s\n' '$(GCC)'; fi)
GXX ?= $(shell printf '%s\n' '$(NATIVE_GCC)' | sed -E 's|gcc([^/]*)$$|g++\1|')
GXX := $(GXX)
ifeq ($(origin CC),default)
CC := $(NATIVE_GCC)
endif
CFLAGS ?= -O2 -g
CXXFLAGS ?= $(CFLAGS)

# The scripts read these from the environment, so paths need no quoting in recipes.
export BUILD PREFIX DESTDIR LINKS GCC GXX CC

GCC_PLUGIN_DIR := $(shell $(GCC) -print-file-name=plugin 2>/dev/null)
COMMON_FLAGS := -fPIC -fvisibility=hidden -Wall -Wextra -Iastl-core $(if $(filter 1,$(WERROR)),-Werror)
C_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -DASTL_DEFAULT_GCC=$(lastword $(GCC)) $(COMMON_FLAGS)
PLUGIN_C_FLAGS := $(C_FLAGS) -Iplugin
PLUGIN_CXX_FLAGS := -std=gnu++17 -fno-rtti $(COMMON_FLAGS) -Iplugin -isystem $(GCC_PLUGIN_DIR)/include
LIBRARIES := -lgmp -lpcre2-8 -ljansson -lm
# To load the shared C++ library would cost each compile as much as to load the rules.
STATIC_CXX := $(if $(filter /%,$(shell $(GXX) -print-file-name=libstdc++.a 2>/dev/null)), \
	-static-libstdc++ -static-libgcc -Xlinker --exclude-libs=ALL)

CLI_SOURCES := $(wildcard astl-core/cli/*.c)
CORE_SOURCES := $(filter-out $(CLI_SOURCES),$(wildcard astl-core/*.c astl-core/*/*.c))
PLUGIN_SOURCES := $(sort $(shell find plugin -name '*.c' -o -name '*.cc' 2>/dev/null))

# GCC cannot load a sanitized plugin, so a sanitized command has objects of its own.
ifeq ($(SANITIZE),1)
SANITIZER_FLAGS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
COMMAND_OBJECT_DIR := $(BUILD)/obj-sanitize
else
COMMAND_OBJECT_DIR := $(BUILD)/obj
endif
COMMAND_OBJECTS := $(patsubst %,$(COMMAND_OBJECT_DIR)/%.o,$(CORE_SOURCES) $(CLI_SOURCES))
PLUGIN_OBJECTS := $(patsubst %,$(BUILD)/obj/%.o,$(CORE_SOURCES) $(PLUGIN_SOURCES))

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

$(BUILD)/astl.so: $(PLUGIN_OBJECTS) $(BUILD)/stamp/plugin | $(BUILD)/rules
	$(GXX) -shared $(STATIC_CXX) $(CXXFLAGS) $(LDFLAGS) -o $@ $(PLUGIN_OBJECTS) $(LIBRARIES)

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

$(BUILD)/obj/astl-core/%.c.o: astl-core/%.c $(BUILD)/stamp/c
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/obj-sanitize/%.c.o: %.c $(BUILD)/stamp/c
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $(CPPFLAGS) $(CFLAGS) $(SANITIZER_FLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/obj/plugin/%.c.o: plugin/%.c $(BUILD)/stamp/c
	@mkdir -p $(@D)
	$(CC) $(PLUGIN_C_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/obj/plugin/%.cc.o: plugin/%.cc $(BUILD)/stamp/c++
	@mkdir -p $(@D)
	$(GXX) $(PLUGIN_CXX_FLAGS) $(CPPFLAGS) $(CXXFLAGS) -MMD -MP -c -o $@ $<

$(COMMAND_OBJECT_DIR)/astl-core/cli/page.c.o: astl-core/cli/page.css astl-core/cli/page.js

# A stamp holds the settings of one step and changes only when they do, so that other flags,
# another compiler or a deleted source rebuild what they affect. $(2) runs before a change.
define stamp
@mkdir -p $(@D)
@printf '%s\n' '$(subst ','\'',$(1))' >$@.new
@if cmp -s $@.new $@; then rm $@.new; else $(or $(2),true) && mv $@.new $@; fi
endef

$(BUILD)/stamp/c: FORCE
	$(call stamp,$(CC) $(C_FLAGS) $(CPPFLAGS) $(CFLAGS),scripts/packages.sh require core)

$(BUILD)/stamp/c++: FORCE
	$(call stamp,$(shell $(GXX) --version 2>&1 | head -n 1) $(PLUGIN_CXX_FLAGS) $(CPPFLAGS) \
		$(CXXFLAGS),scripts/packages.sh require core plugin)

$(BUILD)/stamp/command: FORCE
	$(call stamp,$(LDFLAGS) $(COMMAND_OBJECTS))

$(BUILD)/stamp/plugin: FORCE
	$(call stamp,$(STATIC_CXX) $(LDFLAGS) $(PLUGIN_OBJECTS))

install: all
	@scripts/install.sh install

deb: all
	@scripts/packages.sh require deb
	@scripts/packaging/deb.sh

uninstall:
	@scripts/install.sh uninstall

# These build in a second make, which starts once the compiler and headers are there.
demo:
	@scripts/packages.sh install core plugin
	@echo "Building astl in $(BUILD)/"
	@$(MAKE) --no-print-directory -s all
	@scripts/demo.sh

check:
	@scripts/packages.sh install core plugin test
	@$(MAKE) --no-print-directory all
	@scripts/run-tests.sh $(TESTS)

bench: all
	@scripts/packages.sh install bench
	@scripts/bench.sh

lint:
	@scripts/packages.sh require core plugin lint
	@TIDY_C_FLAGS='$(PLUGIN_C_FLAGS)' TIDY_CXX_FLAGS='$(PLUGIN_CXX_FLAGS)' scripts/lint.sh check $(FILES)

format:
	@scripts/lint.sh format $(FILES)

clean:
	rm -rf $(addprefix $(BUILD)/,astl astl.so astl_*.deb fuzz install obj obj-sanitize stamp testsuite) \
		$(MODULES)

-include $(sort $(COMMAND_OBJECTS:.o=.d) $(PLUGIN_OBJECTS:.o=.d) $(FUZZ_OBJECTS:.o=.d))
