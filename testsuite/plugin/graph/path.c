// { dg-options "-fdiagnostics-path-format=separate-events" }
void enter(void), leave(void);

void visit(int n) {
    enter(); // { dg-message "5:\\(1\\)" }
    if (n)
        leave();
} // { dg-warning "1:never left" }
