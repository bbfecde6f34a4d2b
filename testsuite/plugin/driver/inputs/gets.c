char *gets(char *);

int main(void) {
    char line[8];
    return !gets(line);
}
