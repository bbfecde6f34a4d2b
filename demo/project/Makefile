ASTL_FLAGS := $(shell astl flags --rules default,team || echo --astl-is-missing)
CFLAGS = -O2 -Werror -MMD -MP $(ASTL_FLAGS)

stock: stock.o

-include stock.d
