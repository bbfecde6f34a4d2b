AC_INIT([stock], [1.0])
AM_INIT_AUTOMAKE([foreign])
AC_PROG_CC

dnl Not in CFLAGS, where the rules would check configure's own test programs.
AC_ARG_ENABLE([astl], [AS_HELP_STRING([--enable-astl], [check each compile with astl])])
AS_IF([test "$enable_astl" = yes],
      [ASTL_FLAGS=$(cd "$srcdir" && astl flags --rules default,team) ||
           AC_MSG_ERROR([astl flags failed])])
AC_SUBST([ASTL_FLAGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
