/* A library without source. */
struct image { int width; };
struct image *image_load(int id), *image_cached(int id);
void image_close(struct image *image), image_show(struct image *image);
struct font *font_load(int id);
void screen_return(int screen, struct font *font);
struct sound *sound_load(int id);
void sound_close(struct sound *sound);
