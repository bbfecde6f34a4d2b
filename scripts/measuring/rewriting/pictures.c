/* Writes one picture in each format that stb_image_write knows. */
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb/stb_image_write.h>

enum { WIDTH = 97, HEIGHT = 61, CHANNELS = 3, SIZE = WIDTH * HEIGHT * CHANNELS };

int main(void) {
    static unsigned char bytes[SIZE];
    static float light[SIZE];
    for (int i = 0; i < SIZE; i++) {
        bytes[i] = (unsigned char)(i % (WIDTH * CHANNELS) + i / 400 * (i % 7));
        light[i] = (float)bytes[i] / 200;
    }
    return !(stbi_write_png("rgb.png", WIDTH, HEIGHT, CHANNELS, bytes, 0) &&
             stbi_write_png("grey.png", WIDTH, HEIGHT, 1, bytes, 0) &&
             stbi_write_jpg("rgb.jpg", WIDTH, HEIGHT, CHANNELS, bytes, 80) &&
             stbi_write_bmp("rgb.bmp", WIDTH, HEIGHT, CHANNELS, bytes) &&
             stbi_write_tga("rgb.tga", WIDTH, HEIGHT, CHANNELS, bytes) &&
             stbi_write_hdr("rgb.hdr", WIDTH, HEIGHT, CHANNELS, light));
}
