#include "library.h"

int image_is_lost(void) {
    struct image *image = image_load(0);
    if (!image) return -1;
    return image->width; // finds: memory-leak
}
int font_is_lost(int n) {
    struct font *font = font_load(0);
    if (!font) return 0;
    if (n)
        return -1; // finds: memory-leak
    screen_return(0, font);
    return 0;
}
int cached_is_borrowed(void) { struct image *image = image_cached(0); return image ? image->width : 0; }
int sound_is_unknown(void) { struct sound *sound = sound_load(0); return sound != 0; }
