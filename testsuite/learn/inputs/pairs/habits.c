#include "library.h"

#define HABITS(n) \
    void image_##n(void) { struct image *i = image_load(n); if (!i) return; image_show(i); image_close(i); } \
    void font_##n(void) { struct font *f = font_load(n); if (f) screen_return(0, f); } \
    void cached_##n(void) { struct image *i = image_cached(n); if (i) image_show(i); }
HABITS(1)
HABITS(2)
HABITS(3)
HABITS(4)
HABITS(5)

/* Two calls are too few to tell. */
void sound_1(void) { struct sound *s = sound_load(1); if (s) sound_close(s); }
void sound_2(void) { struct sound *s = sound_load(2); if (s) sound_close(s); }
