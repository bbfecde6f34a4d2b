// astl-rules: short-pages
void say(const char *);

void too_long(void) { // astl-expect: p10-length "has 6 lines of code; the limit is 5"
    say("1");
    say("2");
    say("3");
    say("4");
}
void no_comment_here(void) { // astl-expect: p10-length "has 6 lines"
    say("/*");
    say("\""); /* one
    */ say("3");
    say("*/");
}

void just_fits(void) {
    say("1");
    say("2");
    say("3");
}
void well_explained(void) {
    // It's one.
    say("1");

    /* Two
       lines. */
    say("2");
    say("3");
}
