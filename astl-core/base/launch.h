/* What the astl command and the plugin tell each other. */
#ifndef ASTL_BASE_LAUNCH_H
#define ASTL_BASE_LAUNCH_H

/* Values of the argument `launch=`. These two go with -M, in a run before the compile. The first
   prints DIGEST_PREFIX and a digest of all that the compile reads on standard error. The second is
   followed by a path, and writes the parcel there. */
#define LAUNCH_DIGEST "digest"
#define LAUNCH_PACK "pack:"
#define DIGEST_PREFIX "astl-digest-1 "

/* These go with the compile, and what follows them serves only to reach ccache's hash. The first
   has that digest. The second asks for result files on standard error. */
#define LAUNCH_KEY "key:"
#define LAUNCH_RELAY "relay:"

/* Prints PROBE_ANSWER, which shows that this compiler has a plugin. */
#define LAUNCH_PROBE "probe"
#define PROBE_ANSWER "astl-loaded-1\n"

#endif
