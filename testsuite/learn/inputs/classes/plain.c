void drop_plain(char *text);
int from_c(char *p) {
    drop_plain(p);
    return *p; // finds: use-after-free
}
