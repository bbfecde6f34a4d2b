AM_CFLAGS = -Werror $(ASTL_FLAGS)
bin_PROGRAMS = stock
stock_SOURCES = stock.c
